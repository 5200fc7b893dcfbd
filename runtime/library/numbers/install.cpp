#include "runtime/library/numbers/install.h"
#include "runtime/library/numbers/numbers.h"

namespace io {

void installNumbers(State& state) {
  installNumber(state);
  installNumberFormats(state);
}

}  // namespace io
