#include "tools/io/tiers.h"

#include "interp/tier.h"
#include "jit/jit.h"

namespace io {

void installTiers(State& state, const TierOptions& options) {
  if (options.tree) return;
  Interpreter& interpreter = installInterpreter(state);
  if (options.dumpBytecode) interpreter.dump = stderr;
  if (!options.jit) return;
  installJit(state, {options.stats, options.stress, options.stressSeed, options.dumpIr,
                     options.dumpLlvm, options.dumpAsm, options.namesCode});
}

void finishTiers(State& state) { reportJitTotals(state); }

}  // namespace io
