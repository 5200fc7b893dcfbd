#include "runtime/library/library.h"

namespace io {

void installSyntax(State& /*state*/) {}

}  // namespace io
