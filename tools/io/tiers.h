// Chooses how a state runs its code.
#pragma once

#include <cstdint>

#include "runtime/core/state.h"

namespace io {

struct TierOptions {
  bool tree = false;
  bool jit = false;
  bool stats = false;
  bool stress = false;
  uint64_t stressSeed = 1;
  bool dumpBytecode = false;
  bool dumpIr = false;
  bool dumpLlvm = false;
  bool dumpAsm = false;
  bool namesCode = false;
};

// Before the state runs any code.
void installTiers(State& state, const TierOptions& options);
// After it has run all: writes the summary of --jit-stats.
void finishTiers(State& state);

}  // namespace io
