#include "runtime/library/loading/shipped.h"

#include <dlfcn.h>

#include <algorithm>
#include <array>

#include "runtime/core/module_directory.h"
#include "runtime/core/words.h"
#include "runtime/eval/proto.h"

namespace io {
namespace {

struct AddedSlot {
  std::string_view addon;
  const char* proto;
  const char* name;
};

// Defines the arrays kAddons and kAddedSlots, from the calls of io_add_addon().
#include "shipped_addons.inc"

struct Placeholder {
  Value proto;
  Value standIn;
  Value real;  // unset until the addon is loaded
};

struct Shipped {
  Value addons;  // Protos Addons
  std::array<bool, kAddons.size()> isLoaded;
  std::array<Placeholder, kAddedSlots.size()> placeholders;
};

Value loadAndActivate(Invocation& call, size_t index) {
  State& state = call.state;
  const AddedSlot& slot = kAddedSlots.at(index);
  loadShippedAddon(state, slot.addon);
  const Placeholder& placeholder = state.extension<Shipped>().placeholders.at(index);
  if (!placeholder.real.isSet()) fail({"the addon ", slot.addon, " does not define ", slot.name});
  if (!isActivatable(placeholder.real)) return placeholder.real;
  return activate(state, placeholder.real, call.self,
                  {call.message, placeholder.proto, call.sender()});
}

// A function for each slot, because a script may copy a stand-in to another name.
template <size_t Slot = 0>
void defineStandIns(State& state) {
  if constexpr (Slot < kAddedSlots.size()) {
    const AddedSlot& slot = kAddedSlots.at(Slot);
    Proto proto(state, slot.proto);
    Primitive& standIn =
        proto
            .define(slot.name, "Loads its addon, which then answers.",
                    [](Invocation& call, Value) { return loadAndActivate(call, Slot); })
            .primitive();
    state.extension<Shipped>().placeholders.at(Slot) = {&proto.object(), &standIn, {}};
    defineStandIns<Slot + 1>(state);
  }
}

auto entryOf(const ShippedAddon& addon) {
  const Text path = moduleDirectory().append("/libIo").append(addon.name).append(".so");
  void* module = openModule(path.c_str());
  void* entry = module != nullptr ? dlsym(module, "ioInstallAddon") : nullptr;
  // Modules stay loaded: any state on any thread may hold their primitives.
  if (entry == nullptr) fail({"unable to load the addon ", addon.name, ": ", dlerror()});
  return reinterpret_cast<decltype(&ioInstallAddon)>(entry);
}

// What a script has put in the place of a stand-in stays there.
void installKeepingOverrides(State& state, const ShippedAddon& addon) {
  auto& placeholders = state.extension<Shipped>().placeholders;
  const auto current = [&](size_t index) {
    return ownSlot(state, placeholders.at(index).proto, intern(state, kAddedSlots.at(index).name));
  };
  GcVector<Value> before;
  for (size_t index = 0; index != placeholders.size(); ++index) before.push_back(current(index));
  entryOf(addon)(state);
  for (size_t index = 0; index != placeholders.size(); ++index) {
    if (kAddedSlots.at(index).addon != addon.name || current(index) == before[index]) continue;
    Placeholder& placeholder = placeholders.at(index);
    placeholder.real = current(index);
    if (before[index].isSet() && before[index] != placeholder.standIn) {
      setSlot(state, placeholder.proto, kAddedSlots.at(index).name, before[index]);
    }
  }
}

void listInAddons(State& state, const ShippedAddon& addon) {
  Object* record = makeObject(state);
  for (const std::string_view name : wordsOf(addon.protos)) {
    const Value proto = ownSlot(state, state.protos.core, intern(state, name));
    if (proto.isSet()) setSlot(state, record, name, proto);
  }
  setSlot(state, state.extension<Shipped>().addons, addon.name, record);
}

}  // namespace

std::span<const ShippedAddon> shippedAddons() { return kAddons; }

const ShippedAddon* findShippedAddon(std::string_view name) {
  for (const ShippedAddon& addon : kAddons) {
    if (addon.name == name || std::ranges::count(wordsOf(addon.protos), name) != 0) return &addon;
  }
  return nullptr;
}

void loadShippedAddon(State& state, std::string_view name) {
  const ShippedAddon* addon = findShippedAddon(name);
  if (addon == nullptr) fail({"this Io was built without the addon ", name});
  bool& isLoaded = state.extension<Shipped>().isLoaded.at(addon - kAddons.data());
  if (isLoaded) return;
  isLoaded = true;  // already, since its installation may use its own names
  try {
    for (const auto needed : wordsOf(addon->dependencies)) loadShippedAddon(state, needed);
    installKeepingOverrides(state, *addon);
  } catch (...) {
    isLoaded = false;
    throw;
  }
  listInAddons(state, *addon);
}

void loadShippedAddons(State& state) {
  for (const ShippedAddon& addon : kAddons) loadShippedAddon(state, addon.name);
}

void installAddonSlots(State& state) {
  state.extension<Shipped>().addons = slotValue(state, state.lobby, "Addons");
  defineStandIns(state);
}

}  // namespace io
