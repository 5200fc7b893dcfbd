// What this folder adds to a new state.
#pragma once

namespace io {

struct State;

void installObject(State& state);  // slots, control flow, Locals, Call, nil, true and false

}  // namespace io
