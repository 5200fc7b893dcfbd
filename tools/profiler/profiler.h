// The sampling profiler behind `io --profile`.
#pragma once

#include "runtime/core/state.h"

namespace io {

// Both report a failure on standard error and answer false.

// Samples the calling thread, which must be the one that runs the state. Takes over SIGPROF.
// foldedPath may be null.
bool startProfiling(State& state, bool printsTables, const char* foldedPath);
// Stops, and writes what was asked for.
bool finishProfiling(State& state);

}  // namespace io
