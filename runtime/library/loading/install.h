// What this folder adds to a new state.
#pragma once

namespace io {

struct State;

void installAddons(State& state);  // Addon, AddonLoader and DynLib

}  // namespace io
