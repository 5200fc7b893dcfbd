// What this folder adds to a new state.
#pragma once

namespace io {

struct State;

void installReflection(State& state);  // the rest of Object, Block and CFunction

}  // namespace io
