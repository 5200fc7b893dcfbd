// Questions that a receiver's shape answers.
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/operations/operation.h"

namespace io::builder {
namespace {

const Operation kIsKindOf("IsKindOf", [](Assembler& a, const Callee& callee,
                                         const Nodes& arguments) {
  const Value proto = arguments.size() == 1 ? valueOf(arguments[0]) : Value();
  const Fact* fact = provenShape(a, callee.receiver);
  if (!proto.isSet() || proto.isNumber() || isForwarder(proto) || fact == nullptr) return false;
  // Any search of all the protos says whether a future among them could still change the answer.
  Shape& shape = *fact->shape;
  if (!proto.object()->shape->has(Shape::kOwned) || shape.layout != nullptr ||
      shape.has(Shape::kProtoInObject) ||
      !lookupInherited(a.state, shape, a.state.names.unnamed).cacheable)
    return false;
  a.code.assumeShape(a.state, *proto.object());
  const bool inherits = a.code.assumeAncestry(shape, *proto.object());
  answer(a, inherits ? a.graph.boolean(true) : a.same(callee.receiver, arguments[0]));
  return true;
});

const Operation kIsIdenticalTo("IsIdenticalTo", [](Assembler& a, const Callee& callee,
                                                   const Nodes& arguments) {
  // Symbols are identical if they are equal, and a future is waited for.
  if (arguments.size() != 1 || callee.entry->seenShape->type != &Object::type ||
      hasFailed(a.site(), kFailedOnce))
    return false;
  expectPlain(a, arguments[0]);
  answer(a, a.same(callee.receiver, arguments[0]));
  return true;
});

}  // namespace
}  // namespace io::builder
