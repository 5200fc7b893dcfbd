#include "runtime/library/library.h"

namespace io {

void installTesting(State& /*state*/) {}

}  // namespace io
