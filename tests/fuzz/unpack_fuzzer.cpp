// The input is a format for unpack, a newline, and the bytes to unpack.
#include "runtime/core/list.h"
#include "tests/fuzz/harness.h"

using namespace io;
using namespace fuzz;

int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  State& state = nextState();
  const auto [letters, record] = splitAt({data, size}, '\n');
  const Value format = exactBytes(state, letters);
  const Value bytes = exactBytes(state, record);
  const Value offset(record.empty() ? 1.0 : static_cast<int8_t>(record.front()));
  trySend(state, bytes, "unpack", {{offset, format}});

  const Value values = trySend(state, bytes, "unpack", {{format}});
  if (!values.isSet()) return 0;
  const List& list = *values.as<List>();
  require(list.size <= size, "every value takes a byte or a letter");
  GcVector<Value> arguments{format};
  arguments.insert(arguments.end(), list.items, list.items + list.size);
  trySend(state, bytes, "pack", arguments);
  return 0;
}
