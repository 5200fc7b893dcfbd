// The input is a JSON document.
#include "tests/fuzz/harness.h"

using namespace io;
using namespace fuzz;

int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  State& state = nextState();
  const Value value = trySend(state, exactBytes(state, {data, size}), "parseJson");
  if (!value.isSet()) return 0;
  Sequence& written = sequenceFrom(state, value, "asJson");
  const Value reread = trySend(state, &written, "parseJson");
  require(reread.isSet(), "parseJson reads what asJson writes");
  require(sequenceFrom(state, reread, "asJson").utf8() == written.utf8(),
          "a value survives being written and read");
  return 0;
}
