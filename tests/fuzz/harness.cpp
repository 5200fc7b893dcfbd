#include "tests/fuzz/harness.h"
#include "runtime/library/library.h"

namespace fuzz {

using namespace io;

State& nextState() {
  constexpr size_t kInputsPerState = 500;
  static State* state = nullptr;
  static size_t inputs = 0;
  if (inputs++ % kInputsPerState == 0) {
    if (state != nullptr) State::destroy(state);
    state = createState();
  }
  return *state;
}

Sequence* exactBytes(State& state, std::string_view bytes) {
  Sequence* sequence = makeBytes(state, {});
  sequence->data = gcArray<char>(bytes.size());
  sequence->size = sequence->capacity = bytes.copy(sequence->data, bytes.size());
  return sequence;
}

Value trySend(State& state, Value target, std::string_view name, std::span<const Value> arguments) {
  const Value result = send(state, target, intern(state, name), arguments);
  if (!result.isStop()) return result;
  require(state.stop == Stop::Exception, "only an exception stops a parser");
  const std::string_view error = sequenceFrom(state, state.takeStop(), "error").utf8();
  require(!error.starts_with("basic_string") && !error.starts_with("vector::"),
          "an error is in our own words");
  return {};
}

Sequence& sequenceFrom(State& state, Value target, std::string_view name) {
  const Value result = send(state, target, name);
  require(!result.isStop() && result.as<Sequence>() != nullptr, "the answer is a Sequence");
  return *result.as<Sequence>();
}

}  // namespace fuzz
