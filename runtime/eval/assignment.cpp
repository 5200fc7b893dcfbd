#include "runtime/eval/assignment.h"

#include "runtime/core/failure.h"

namespace io {

void requireSlot(State& state, Value receiver, Symbol* name) {
  if (lookup(state, receiver, name)) return;
  fail({"Slot ", name->text, " not found. Must define slot using := operator before updating."});
}

bool isUpdatableIn(State& state, Locals& locals, Symbol* name) {
  Value context = &locals;
  while (!lookup(state, context, name)) {
    const auto* inner = context.as<Locals>();
    if (inner == nullptr || !inner->layout().isScratch) return false;
    context = inner->variables[Layout::kSelf];
  }
  return true;
}

}  // namespace io
