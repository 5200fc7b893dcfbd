// From bytecode and its profile to IR. assembler.h says how.
#pragma once

#include "jit/compiled_code.h"

namespace io {

struct BuildOptions {
  bool assumesNothingTurnsActivatable;
  uint64_t* stress;        // the state of a random generator, if guards are to fail at random
  bool isInHurry = false;  // other code waits for the compiler, so less is inlined
};

// Runs no Io code. The result has a graph and watches its facts. Null if the unit is too large.
CompiledCode* buildCode(State& state, Unit& unit, const BuildOptions& options);

}  // namespace io
