// From bytecode and its profile to IR. assembler.h says how.
#pragma once

#include "jit/compiled_code.h"

namespace io {

struct BuildOptions {
  bool assumesNothingTurnsActivatable;
  uint64_t* stress;  // the state of a random generator, if guards are to fail at random
};

// Runs no Io code. The result has a graph and watches its facts. Null if the unit is too large.
CompiledCode* buildCode(State& state, Unit& unit, const BuildOptions& options);

}  // namespace io
