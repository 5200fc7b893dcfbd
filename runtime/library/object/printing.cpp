// Writing any object to the output.
#include "runtime/core/number_text.h"
#include "runtime/library/object/object.h"

namespace io {
namespace {

Value print(State& state, Value value) {
  if (!state.names.print->isRedefined && !state.names.asString->isRedefined) {
    if (value.isNumber()) {
      state.write(NumberText(value.number()).view());
      return value;
    }
    if (value.object()->shape == state.shapes.sequence) {
      state.write(value.as<Sequence>()->utf8());
      return value;
    }
  }
  return send(state, value, state.names.print);
}

// Each argument is printed before the next is evaluated.
Value printArguments(Invocation& call, Value first, std::string_view ending) {
  for (size_t index = 0; index < call.argumentCount(); ++index) {
    const Value value = index == 0 ? first : call.evaluate(index);
    if (value.isStop() || print(call.state, value).isStop()) return Value::stop();
  }
  call.state.write(ending);
  return call.state.nil;
}

}  // namespace

void installPrinting(State& state) {
  Proto object(state, "Object");
  object.define("print", "Writes the receiver's asString, and answers the receiver.",
                [](State& state, Value self) { state.write(asString(state, self).utf8()); });
  object.define("println", "Sends print, writes a newline, and answers the receiver.",
                [](State& state, Value self) {
                  checked(print(state, self));
                  state.write("\n");
                });
  object
      .define("write(values...)", "Prints each argument, and answers nil.",
              [](Invocation& call, Value /*self*/, Value first) {
                return printArguments(call, first, "");
              })
      .usage(kIgnoresReceiver);
  object
      .define("writeln(values...)", "Prints each argument and a newline, and answers nil.",
              [](Invocation& call, Value /*self*/, Value first) {
                return printArguments(call, first, "\n");
              })
      .usage(kIgnoresReceiver);
  object.define("..(other)", "The asString of the receiver followed by that of other.",
                [](State& state, Value self, Value other) {
                  Text text(asString(state, self).utf8());
                  return text.append(asString(state, other).utf8());
                });
}

}  // namespace io
