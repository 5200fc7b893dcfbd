#include "runtime/library/library.h"

namespace io {

void installVector(State& /*state*/) {}

}  // namespace io
