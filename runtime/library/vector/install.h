// What this folder adds to a new state.
#pragma once

namespace io {

struct State;

void installVector(State& state);  // arithmetic on Sequence, and Vector

}  // namespace io
