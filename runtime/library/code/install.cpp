#include "runtime/library/code/install.h"
#include "runtime/library/code/syntax.h"

namespace io {

void installSyntax(State& state) {
  Proto message(state, "Message");
  message.describe(
      "A piece of code: a name, its argument messages and the next message of the chain. Edits "
      "take effect at once, even in a method that is running.");
  defineMessageReading(message);
  defineMessageEditing(message);
  defineOperatorTable(state, message);
  defineCompiling(state, message);
  defineBlock(state);
  defineCFunction(state);
  defineInterpolation(state);
}

}  // namespace io
