// The JIT as a tier of a state.
#pragma once

#include <cstdint>

#include "runtime/core/state.h"

namespace io {

struct JitOptions {
  bool stats = false;
  // Compile at once, verify the IR after each pass, and fail guards at random.
  bool stress = false;
  uint64_t stressSeed = 1;
  bool dumpIr = false;
  bool dumpLlvm = false;
  bool dumpAsm = false;
  bool namesCode = false;  // for perf and gdb
};

// After installInterpreter(). LLVM is not loaded until something gets hot.
void installJit(State& state, const JitOptions& options);
// Writes the last line of --jit-stats, if that was asked for.
void reportJitTotals(State& state);

}  // namespace io
