#include "runtime/library/formats/formats.h"
#include "runtime/library/library.h"

namespace io {

void installFormats(State& state) {
  installListEncoding(state);
  installJsonReader(state);
  installJsonWriter(state);
  installSerialization(state);
}

}  // namespace io
