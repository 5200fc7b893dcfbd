// A Sandbox makes whole states, so it lies above the folders that fill one.
#pragma once

namespace io {

struct State;

void installSandbox(State& state);

}  // namespace io
