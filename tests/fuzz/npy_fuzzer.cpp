// The input is a .npy file.
#include "tests/fuzz/harness.h"

using namespace io;
using namespace fuzz;

int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  State& state = nextState();
  const Value vector = trySend(state, exactBytes(state, {data, size}), "fromNpy");
  if (!vector.isSet()) return 0;
  const Sequence& items = *vector.as<Sequence>();
  require(items.sizeInBytes() < size, "the items come from the file");
  const Value reread = trySend(state, &sequenceFrom(state, vector, "asNpy"), "fromNpy");
  require(reread.isSet() && reread.as<Sequence>()->itemType == items.itemType &&
              reread.as<Sequence>()->bytes() == items.bytes(),
          "a Vector survives being written and read");
  return 0;
}
