// What this folder adds to a new state.
#pragma once

namespace io {

struct State;

void installNumbers(State& state);  // Number
void installRandom(State& state);

}  // namespace io
