// The proto of every method's context: a start-up copy of Object's primitives, and a `forward` that
// passes everything else on to self.
#include "runtime/eval/assignment.h"
#include "runtime/library/object/object.h"

namespace io {
namespace {

constexpr const char* kCopiedFromObject[] = {"",
                                             "-",
                                             "==",
                                             "!=",
                                             "<",
                                             "<=",
                                             ">",
                                             ">=",
                                             "compare",
                                             "asBoolean",
                                             "isIdenticalTo",
                                             "uniqueId",
                                             "print",
                                             "write",
                                             "writeln",
                                             "if",
                                             "for",
                                             "while",
                                             "loop",
                                             "break",
                                             "continue",
                                             "return",
                                             "returnIfNonNil",
                                             "stopStatus",
                                             "evalArg",
                                             "evalArgAndReturnNil",
                                             "evalArgAndReturnSelf",
                                             "method",
                                             "block",
                                             "message",
                                             "do",
                                             "lexicalDo",
                                             "doMessage",
                                             "doString",
                                             "perform",
                                             "performWithArgList",
                                             "setSlot",
                                             "setSlotWithType",
                                             "getSlot",
                                             "getLocalSlot",
                                             "hasLocalSlot",
                                             "removeSlot",
                                             "removeAllSlots",
                                             "slotNames",
                                             "slotValues",
                                             "foreachSlot",
                                             "clone",
                                             "cloneWithoutInit",
                                             "shallowCopy",
                                             "init",
                                             "become",
                                             "isActivatable",
                                             "setIsActivatable",
                                             "thisContext",
                                             "thisLocalContext",
                                             "thisMessage",
                                             "proto",
                                             "protos",
                                             "setProto",
                                             "setProtos",
                                             "appendProto",
                                             "prependProto",
                                             "removeProto",
                                             "removeAllProtos",
                                             "hasProto",
                                             "ancestorWithSlot",
                                             "contextWithSlot",
                                             "argIsCall",
                                             "argIsActivationRecord",
                                             "ownsSlots",
                                             "memorySize",
                                             "hasDirtySlot",
                                             "markClean"};

// An object that merely inherits from a Locals finds its `self` by lookup.
Value sendToSelf(Invocation& call) {
  State& state = call.state;
  const auto* locals = call.self.as<Locals>();
  Value self = locals != nullptr ? locals->variables[Layout::kSelf]
                                 : lookup(state, call.self, state.names.self).value;
  if (!self.isSet()) {
    for (const Value proto : protosOf(state, call.self)) {
      if (const auto* scratch = proto.as<Locals>()) self = scratch->variables[Layout::kSelf];
    }
  }
  if (!self.isSet() || self == call.self) {
    return raiseDoesNotRespond(state, call.self, call.message);
  }
  return perform(state, call.message, self, call.sender());
}

}  // namespace

void installLocals(State& state) {
  Proto locals(state, "Locals");
  locals.describe(
      "The proto of a method's variables. It holds copies of Object's basic slots, so as bare "
      "names in a method these act on the variables, not on self.");
  for (const char* name : kCopiedFromObject) {
    Symbol* symbol = intern(state, name);
    const Value primitive = ownSlot(state, state.protos.object, symbol);
    if (primitive.isSet()) setSlot(state, &locals.object(), symbol, primitive);
  }
  locals.defineValue("type", "Object, as the slot was at start-up.", intern(state, "Object"));

  locals
      .define("forward", "Sends the message on to self.",
              [](Invocation& call, Value /*self*/) { return sendToSelf(call); })
      .intrinsic(Intrinsic::ForwardToSelf);
  locals
      .define("updateSlot(name, value)", "Sets the variable if it exists, else asks self to.",
              [](Invocation& call, Value self, Symbol* name) {
                auto* variables = self.as<Locals>();
                if (variables != nullptr ? !isUpdatableIn(call.state, *variables, name)
                                         : !lookup(call.state, self, name)) {
                  return sendToSelf(call);
                }
                const Value value = call.evaluate(1);
                if (!value.isStop()) setSlot(call.state, self, name, value);
                return value;
              })
      .intrinsic(Intrinsic::UpdateVariable);
}

}  // namespace io
