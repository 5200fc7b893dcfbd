#include "runtime/library/collections/install.h"
#include "runtime/library/collections/collections.h"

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
