#include "runtime/library/object/install.h"
#include "runtime/library/object/object.h"

namespace io {

Value raiseDoesNotRespond(State& state, Value target, Message* message) {
  Text error(typeNameOf(state, target));
  error.append(" does not respond to '").append(message->name->text).append("'");
  raiseError(state, error, message);
  noteUnwinding(state, target, message);
  return Value::stop();
}

void installObject(State& state) {
  Proto(state, "Object").describe("The root proto: slots, control flow and reflection.");
  installAssignment(state);
  installControlFlow(state);
  installEnumeration(state);
  installLogic(state);
  installActivation(state);
  installCall(state);
  installPrinting(state);

  Proto(state, "Lobby", *state.lobby.object())
      .define("forward", "Receives the messages that nothing answers, and raises.",
              [](Invocation& call, Value self) {
                return raiseDoesNotRespond(call.state, self, call.message);
              });
}

}  // namespace io
