// The addons built with the runtime, from runtime/addons. Their names are compiled in, so knowing
// them costs a script no file access. See docs/addons.md.
#pragma once

#include <span>

#include "runtime/core/state.h"

// Each shipped addon defines this. It runs once for each state that uses the addon, and may fail().
extern "C" void ioInstallAddon(io::State& state);

namespace io {

struct ShippedAddon {
  std::string_view name;
  // Lists of words.
  std::string_view protos;
  std::string_view dependencies;
};

std::span<const ShippedAddon> shippedAddons();
// The addon that has this name or defines a proto of this name, or null.
const ShippedAddon* findShippedAddon(std::string_view name);

// These load an addon unless the state has it already. They may fail().
void loadShippedAddon(State& state, std::string_view name);
void loadShippedAddons(State& state);

// Gives built-in protos the slots that addons add to them. Each loads its addon when it is used.
void installAddonSlots(State& state);

}  // namespace io
