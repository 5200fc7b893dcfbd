#include "runtime/library/library.h"

namespace io {

void installText(State& /*state*/) {}

}  // namespace io
