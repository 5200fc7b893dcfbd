// What this folder adds to a new state.
#pragma once

namespace io {

struct State;

void installCollections(State& state);  // List, Map and Range

}  // namespace io
