// The operators, where they are reached as messages: on objects, or under another name.
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/items.h"
#include "jit/builder/memory.h"
#include "jit/builder/operators.h"
#include "jit/builder/primitives.h"
#include "jit/helpers.h"
#include "jit/operations/operation.h"

namespace io::builder {
namespace {

// Where one side has no contents to compare, equality is identity. Null if neither is such.
Node* equality(Assembler& a, const Callee& callee, Node* other) {
  const Type& type = *callee.entry->seenShape->type;
  const Fact* fact = provenShape(a, other);
  const auto known = a.known.types.find(other);
  const Type* otherType = fact != nullptr                ? fact->shape->type
                          : known != a.known.types.end() ? known->second
                                                         : nullptr;
  const bool hasFailedBefore = hasFailed(a.site(), kFailedOnce);
  if (type.compare == nullptr ||
      (otherType != nullptr && otherType->compare == nullptr && otherType != &Forwarder::type)) {
    if (hasFailedBefore && fact == nullptr) return nullptr;
    expectPlain(a, other);
    return a.same(callee.receiver, other);
  }
  if (&type != &Sequence::type || hasFailedBefore || (other->type & ir::kPlainObject) == 0)
    return nullptr;
  requireType(a, other, type);
  Node* equal = invoke(a, ir::Op::Query, a.function(helpers::areEqualSequences),
                       {a.stateNode(), callee.receiver, other});
  return a.same(equal, a.graph.boolean(true));
}

// Against a literal.
bool emitEqualityOfText(Assembler& a, const Callee& callee, Node* other) {
  auto* symbol = other->isOnly(ir::kPlainObject) ? valueOf(other).as<Sequence>() : nullptr;
  if (symbol == nullptr || !symbol->isImmutable || callee.entry->seenShape->type != &Sequence::type)
    return false;
  compareWithSymbol(a, callee.receiver, callee.anchor, *symbol, [&](Node* equal) {
    answer(a, callee.entry->intrinsic == Intrinsic::Equal ? equal : a.test(ir::Op::Not, {equal}));
  });
  return true;
}

bool emitOperator(Assembler& a, const Callee& callee, const Nodes& arguments) {
  const Intrinsic intrinsic = callee.entry->intrinsic;
  if ((intrinsic == Intrinsic::Equal || intrinsic == Intrinsic::NotEqual) &&
      arguments.size() == 1) {
    if (emitEqualityOfText(a, callee, arguments[0])) return true;
    if (Node* equal = equality(a, callee, arguments[0])) {
      answer(a, intrinsic == Intrinsic::Equal ? equal : a.test(ir::Op::Not, {equal}));
      return true;
    }
  }
  if (!takesNumbers(a, callee, arguments, 1)) return false;
  operate(a, intrinsic, callee.receiver, arguments[0]);
  return true;
}

const Operation kOperators(
    [](const Primitive& each) { return operatorFor(each.intrinsic, false).has_value(); },
    emitOperator);

}  // namespace
}  // namespace io::builder
