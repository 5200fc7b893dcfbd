#include "runtime/library/library.h"

namespace io {

void installSystem(State& /*state*/) {}

}  // namespace io
