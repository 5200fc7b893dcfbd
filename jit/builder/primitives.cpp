#include "jit/builder/primitives.h"

#include "jit/builder/branches.h"
#include "jit/builder/calls.h"
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/generic_sends.h"
#include "jit/builder/guards.h"
#include "jit/builder/memory.h"
#include "jit/builder/stops.h"
#include "jit/helpers.h"
#include "jit/operations/operation.h"

namespace io::builder {
namespace {

using Kind = ValueType::Kind;

ir::ClassSet classesOf(uint8_t parts) {
  ir::ClassSet classes = 0;
  if ((parts & Effects::kSlots) != 0) classes |= ir::kSlotClasses;
  if ((parts & Effects::kLists) != 0) classes |= ir::kListClasses;
  if ((parts & Effects::kMaps) != 0) classes |= ir::setOf(ir::kMapClass);
  if ((parts & Effects::kSequences) != 0) classes |= ir::kSequenceClasses;
  return classes;
}

void callUnboxed(Assembler& a, const DirectEntry& direct, Node* receiver, const Nodes& arguments) {
  Nodes operands{number(a, receiver)};
  for (Node* argument : arguments) operands.push_back(number(a, argument));
  Node* result = a.add(ir::Op::Math, Rep::Double, ir::kNumber, operands);
  result->imm = a.function(direct.unboxed)->imm;
  answer(a, direct.result.kind == Kind::Boolean ? a.test(ir::Op::Less, {a.graph.number(0), result})
                                                : result);
}

// What a direct entry has answered, in the form that its declared type allows.
Node* typedResult(Assembler& a, Node* result, ValueType type, Node* receiver) {
  if (type.kind == Kind::Receiver) return receiver;
  if (type.kind == Kind::Boolean) return a.same(result, a.graph.boolean(true));
  if (type.kind == Kind::Instance) a.known.types[result] = type.type;
  return type.kind == Kind::Number ? number(a, result) : result;
}

// The call needs no frame, so the interpreter can repeat the send if the entry declines.
void callBoxed(Assembler& a, const Callee& callee, const Nodes& arguments) {
  const Primitive& primitive = callee.entry->primitive();
  const Effects effects = primitive.effects;
  const ValueType type = primitive.direct->result;
  if (effects.writes != 0) beforeEffect(a);
  Node* result = invoke(
      a, effects.writes != 0 ? ir::Op::Helper : ir::Op::Query, a.function(primitive.direct->boxed),
      {a.stateNode(), callee.receiver, a.graph.word(arguments.size())}, &arguments, 2);
  result->type = ir::kAnything;
  result->reads = classesOf(effects.reads);
  result->writes = classesOf(effects.writes);
  const bool answersNewObject =
      effects.allocates && type.kind != Kind::Number && type.kind != Kind::Boolean;
  if (effects.writes == 0 && !answersNewObject) result->flags |= ir::kRepeatable;

  const auto succeed = [&] { answer(a, typedResult(a, result, type, callee.receiver)); };
  if (a.site().profile.wasDeclined) {
    return branch(
        a, a.same(result, a.unset()), [&] { callPrimitiveInFull(a, callee, arguments); }, succeed);
  }
  guard(a, a.test(ir::Op::Not, {a.same(result, a.unset())}), Reason::Declined, nullptr,
        effects.writes == 0);
  succeed();
}

}  // namespace

void callPrimitive(Assembler& a, const Callee& callee, const Nodes& arguments) {
  const Primitive& primitive = callee.entry->primitive();
  const size_t count = std::min<size_t>(primitive.eagerCount, a.site().message->arguments.size());
  Nodes given = arguments;
  if (!completeArguments(a, given, count, *a.site().message, a.frame->context)) {
    return activateGenerically(a, callee, arguments);
  }
  given.resize(count);
  if (!callee.entry->acceptsReceiver) return callPrimitiveInFull(a, callee, given);

  if (!a.site().profile.missedInlineCase && Operation::tryToInline(a, callee, given)) return;
  if (primitive.direct == nullptr) return callPrimitiveInFull(a, callee, given);
  if (primitive.direct->unboxed != nullptr && primitive.effects == kPure &&
      takesNumbers(a, callee, given, primitive.direct->parameterCount)) {
    return callUnboxed(a, *primitive.direct, callee.receiver, given);
  }
  callBoxed(a, callee, given);
}

void callPrimitiveInFull(Assembler& a, const Callee& callee, const Nodes& arguments) {
  answer(a, callOut(a, a.function(helpers::callPrimitive),
                    {a.stateNode(), a.address(callee.entry), callee.receiver,
                     a.graph.word(arguments.size()), contextIf(a, false)},
                    &arguments, 3));
}

bool takesNumbers(Assembler& a, const Callee& callee, const Nodes& arguments, size_t count) {
  const Site& site = a.site();
  const bool hasSeenOthers = (site.profile.kindsOfB & kNotNumber) != 0 ||
                             site.profile.wasDeclined || isOperator(site.op) ||
                             hasFailed(site, kFailedTwice);
  return callee.entry->seenShape == a.state.shapes.number && arguments.size() == count &&
         std::all_of(arguments.begin(), arguments.end(), [&](const Node* each) {
           return each->type == ir::kNumber || (!hasSeenOthers && (each->type & ir::kNumber) != 0);
         });
}

}  // namespace io::builder
