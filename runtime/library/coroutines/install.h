// What this folder adds to a new state.
#pragma once

namespace io {

struct State;

void installConcurrency(State& state);  // Exception, Error, Coroutine, actors and continuations

}  // namespace io
