#include "runtime/library/library.h"

namespace io {

void installReflection(State& /*state*/) {}

}  // namespace io
