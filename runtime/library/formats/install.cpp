#include "runtime/library/formats/install.h"
#include "runtime/library/formats/formats.h"

namespace io {

void installFormats(State& state) {
  installListEncoding(state);
  installJsonReader(state);
  installJsonWriter(state);
  installSerialization(state);
}

}  // namespace io
