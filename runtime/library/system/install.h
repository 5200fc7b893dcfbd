// What this folder adds to a new state.
#pragma once

namespace io {

struct State;

void installSystem(State& state);     // File, Directory, Date, System, Importer and Collector
void installDebugging(State& state);  // Debugger and Profiler

}  // namespace io
