#include "cli/tiers.h"

#include "interp/tier.h"

namespace io {

void installTiers(State& state, const TierOptions& options) {
  if (options.tree) return;
  Interpreter& interpreter = installInterpreter(state);
  if (options.dumpBytecode) interpreter.dump = stderr;
}

void finishTiers(State& /*state*/) {}

}  // namespace io
