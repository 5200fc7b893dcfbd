// What this folder adds to a new state.
#pragma once

namespace io {

struct State;

void installText(State& state);  // Sequence

}  // namespace io
