#include "runtime/library/library.h"

namespace io {

void installCollections(State& /*state*/) {}

}  // namespace io
