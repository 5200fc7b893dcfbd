#include "cli/tiers.h"

namespace io {

void installTiers(State& /*state*/, const TierOptions& /*options*/) {}

void finishTiers(State& /*state*/) {}

}  // namespace io
