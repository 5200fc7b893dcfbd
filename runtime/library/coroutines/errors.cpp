// Error: a failure that is returned, not raised.
#include "runtime/core/number_text.h"
#include "runtime/library/coroutines/concurrency.h"

namespace io {

namespace {

Value makeError(Invocation& call, Value text) {
  State& state = call.state;
  const Value error = checked(resolve(state, checked(send(state, call.self, "clone"))));
  Text location(call.message->label->text);
  location.append(":").append(NumberText(call.message->line).view());
  setSlot(state, error, "message", text);
  setSlot(state, error, "location", makeText(state, location));
  return error;
}

Value runErrorBranch(Invocation& call) {
  const size_t count = call.argumentCount();
  if (count != 1 && count != 2) fail("[Error ifError] requires 1 or 2 arguments");
  if (count == 2) setSlot(call.state, call.sender(), call.nameAt(0), call.self);
  return call.evaluate(count - 1).isStop() ? Value::stop() : call.self;
}

}  // namespace

void installErrors(State& state) {
  Proto object(state, "Object");
  object.define("isError", "False, for anything but an Error.",
                [](Value /*self*/) { return false; });
  object.define("ifError([name], code)", "Answers self. Only an Error evaluates code.",
                [](Value /*self*/) {});
  object.define("returnIfError", "Answers self. Only an Error returns.", [](Value /*self*/) {});
  object.define("raiseIfError", "Answers self. Only an Error raises.", [](Value /*self*/) {});

  Proto error(state, "Error");
  error.describe(
      "A failure that is returned as a value, with a message and a location. It is no Exception, "
      "but can be raised and caught like one.");
  defineRaising(state, error);
  error.define("with(text)", "A new Error whose message is text and whose location is this send.",
               [](Invocation& call, Value /*self*/, Value text) { return makeError(call, text); });
  error.define("withShow(text)", "Like with, and prints the text after \"ERROR: \".",
               [](Invocation& call, Value /*self*/, Value text) {
                 call.state.write(Text("ERROR: ").append(asString(call.state, text).utf8()) + "\n");
                 return makeError(call, text);
               });
  error.define("isError", "True.", [](Value /*self*/) { return true; });
  error.define("ifError([name], code)", "Evaluates code, with the Error in name, and answers self.",
               [](Invocation& call, Value /*self*/) { return runErrorBranch(call); });
  error.define("returnIfError", "Returns the Error from the method that sent this.",
               [](State& state, Value self) { return state.stopWith(Stop::Return, self); });
  error.define("raiseIfError", "Raises an Exception whose error is this Error's message.",
               [](Invocation& call, Value self) {
                 State& state = call.state;
                 Value text = slotValue(state, self, "message");
                 // An Error that was raised has no message but Object's primitive of that name.
                 if (isActivatable(text)) text = slotValue(state, self, "error");
                 raiseError(state, "", call.message);
                 setSlot(state, state.stopValue, "error", text);
                 return Value::stop();
               });
}

}  // namespace io
