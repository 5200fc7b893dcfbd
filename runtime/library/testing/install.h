// What this folder adds to a new state.
#pragma once

namespace io {

struct State;

void installTesting(State& state);  // UnitTest and its runners

}  // namespace io
