// The input is a format, a newline, and then a date: as text, or as the bytes of asSerialization.
#include "tests/fuzz/harness.h"

using namespace io;
using namespace fuzz;

namespace {

Value newDate(State& state) { return send(state, send(state, state.lobby, "Date"), "clone"); }

void writeBack(State& state, Value date, Value format) {
  if (!date.isSet()) return;
  trySend(state, date, "asString", {{format}});
  sequenceFrom(state, date, "asAtomDate");
  sequenceFrom(state, date, "asNumberString");
  Sequence& items = sequenceFrom(state, date, "asSerialization");
  const Value copy = trySend(state, newDate(state), "fromSerialization", {{&items}});
  require(copy.isSet() && sequenceFrom(state, copy, "asSerialization").bytes() == items.bytes(),
          "a date survives being serialized");
}

}  // namespace

int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  // A zone with summer time that needs no file.
  setenv("TZ", "EST5EDT,M3.2.0,M11.1.0", 1);
  State& state = nextState();
  const auto [pattern, text] = splitAt({data, size}, '\n');
  const Value format = exactBytes(state, pattern);
  const Value bytes = exactBytes(state, text);
  writeBack(state, trySend(state, newDate(state), "fromString", {{bytes, format}}), format);
  writeBack(state, trySend(state, newDate(state), "fromSerialization", {{bytes}}), format);
  return 0;
}
