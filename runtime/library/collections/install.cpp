#include "runtime/library/collections/collections.h"
#include "runtime/library/library.h"

namespace io {

void installCollections(State& state) {
  installNumber(state);
  installNumberFormats(state);
  installList(state);
  installListSearch(state);
  installListEnumeration(state);
  installListSort(state);
  installListText(state);
  installListEncoding(state);
  installListCursor(state);
  installMap(state);
  installRange(state);
  installRandom(state);
  installJsonReader(state);
  installJsonWriter(state);
  installSerialization(state);
}

}  // namespace io
