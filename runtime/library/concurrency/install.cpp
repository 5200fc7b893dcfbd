#include "runtime/library/library.h"

namespace io {

void installConcurrency(State& /*state*/) {}

}  // namespace io
