#include "runtime/library/collections/collections.h"
#include "runtime/library/library.h"

namespace io {

void installCollections(State& state) {
  installList(state);
  installListSearch(state);
  installListEnumeration(state);
  installListSort(state);
  installListText(state);
  installListCursor(state);
  installMap(state);
  installRange(state);
}

}  // namespace io
