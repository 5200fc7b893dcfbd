// Making objects and giving them slots.
#include "runtime/eval/assignment.h"
#include "runtime/core/list.h"
#include "runtime/library/object/object.h"

namespace io {
namespace {

Value cloneAndInitialize(Invocation& call, Value self) {
  State& state = call.state;
  const Value clone = cloneOf(state, self);
  if (clone == self) return clone;
  const Found init = lookup(state, clone, state.names.init);

  if (!init || isDefaultInit(init.value) || !isActivatable(init.value)) return clone;
  Message* message = makeMessage(state, state.names.init);
  message->label = call.message->label;
  message->line = call.message->line;
  const Value result = activate(state, init.value, clone, {message, init.holder, call.knownSender});
  return result.isStop() ? result : clone;
}

// Numbers and symbols are shared by everyone who writes them, so a name must not stick to them.
bool takesTypeFromName(State& state, Value value) {
  const auto* sequence = value.as<Sequence>();
  return !value.isNumber() && !isForwarder(value) &&
         (sequence == nullptr || !sequence->isImmutable) &&
         !ownSlot(state, value, state.names.type).isSet();
}

Value findSlot(State& state, Value receiver, Symbol* name) {
  while (true) {
    if (const Found found = lookup(state, receiver, name)) return found.value;
    const auto* locals = receiver.as<Locals>();
    if (locals == nullptr || !locals->layout().isScratch) return state.nil;
    receiver = locals->variables[Layout::kSelf];
  }
}

}  // namespace

void installAssignment(State& state) {
  Proto object(state, "Object");
  object.defineValue("type", "The name of the receiver's kind; an ordinary, inherited slot.",
                     intern(state, "Object"));
  object
      .define("setSlot(name, value)", "Sets the receiver's own slot and answers value: `:=`.",
              [](State& state, Value self, Symbol* name, Value value) {
                setSlot(state, self, name, value);
                return value;
              })
      .intrinsic(Intrinsic::SetSlot)
      .usage(kDefinesSlot | kActsOnArgument);
  object
      .define("updateSlot(name, value)",
              "As setSlot, but the receiver must already have or inherit the slot: `=`.",
              [](State& state, Value self, Symbol* name, Value value) {
                requireSlot(state, self, name);
                setSlot(state, self, name, value);
                return value;
              })
      .intrinsic(Intrinsic::UpdateSlot);
  object
      .define("setSlotWithType(name, value)",
              "As setSlot, and names the value's type unless it has its own: `Name := value`.",
              [](State& state, Value self, Symbol* name, Value value) {
                setSlot(state, self, name, value);
                if (takesTypeFromName(state, peek(value))) {
                  setSlot(state, value, state.names.type, name);
                }
                return value;
              })
      .usage(kDefinesSlot);
  object.define("newSlot(name, value)",
                "As setSlot, and adds a setter (setName) that answers the receiver: `::=`.",
                [](State& state, Value self, Symbol* name, Value value) {
                  setSlot(state, self, name, value);
                  setSlot(state, self, setterNameFor(state, name), makeSetter(state, name));
                  return value;
                });
  object
      .define("getSlot(name)", "The slot's value without activating it, or nil.",
              [](State& state, Value self, Symbol* name) { return findSlot(state, self, name); })
      .intrinsic(Intrinsic::GetSlot);
  object
      .define("clone", "A new object whose proto is the receiver, after running its init.",
              [](Invocation& call, Value self) { return cloneAndInitialize(call, self); })
      .intrinsic(Intrinsic::Clone);
  object.define("cloneWithoutInit", "A new object whose proto is the receiver.",
                [](State& state, Value self) { return cloneOf(state, self); });
  object.define("init", "Runs on each new clone. This one does nothing.", [](Value /*self*/) {})
      .intrinsic(Intrinsic::AnswerSelf);
  object
      .define(
          "list(items...)", "A new List of the arguments.", kAllocates,
          [](State& state, Value /*self*/, Rest items) -> List& { return *makeList(state, items); })
      .inlinedAs("MakeList");
}

}  // namespace io
