#include "jit/builder/checks.h"

#include "jit/builder/guards.h"

namespace io::builder {

Fact* provenShape(Assembler& a, Node* value) {
  Shape* shape = nullptr;
  if (value->type == ir::kNumber) {
    shape = a.state.shapes.number;
  } else if (const Activation* frame = value->op == ir::Op::Marker ? a.frameOf(value) : nullptr) {
    shape = value == frame->call ? a.state.shapes.call : frame->chunk->layout->shape;
  } else if (value->isConstant() && value != a.unset()) {
    Object& object = *Value::fromBits(value->imm).object();
    if (object.shape->has(Shape::kOwned)) shape = &a.code.assumeShape(a.state, object);
  }
  // Such a shape holds everywhere, which a node that is in no block stands for.
  if (shape != nullptr) noteShape(a, value, shape, a.unset());
  Fact* fact = a.path.facts.find(value);
  return fact != nullptr && fact->anchor != nullptr ? fact : nullptr;
}

void noteShape(Assembler& a, Node* value, Shape* shape, Node* anchor) {
  Fact& fact = a.path.facts.learn(value);
  fact.shape = shape;
  fact.anchor = anchor;
  if (!shape->has(Shape::kActivatable)) a.path.dropExpectation(value);
}

void guardShape(Assembler& a, Node* value, Shape* shape, Object* owner) {
  if (shape == a.state.shapes.number) {
    number(a, value);
  } else if (owner != nullptr) {
    guard(a, a.same(value, a.constant(owner)), Reason::Shape);
    a.path.facts.learn(value).same = a.constant(owner);
    if (!owner->isActivatable()) a.path.dropExpectation(value);
  } else {
    Node* isObject = guard(a, a.test(ir::Op::IsObject, {value}), Reason::Shape);
    noteShape(
        a, value, shape,
        guard(a, a.same(a.load(value, kShapeField, isObject), a.address(shape)), Reason::Shape));
  }
}

Node* requireType(Assembler& a, Node* value, const Type& type, Reason reason) {
  if (const Fact* fact = provenShape(a, value); fact != nullptr && fact->shape->type == &type)
    return fact->anchor;
  Node* isObject = guard(a, a.test(ir::Op::IsObject, {value}), reason);
  Node* shape = a.load(value, kShapeField, isObject);
  return guard(a,
               a.same(a.load(shape, IO_FIELD(ir::kImmutable, Shape, type), isObject),
                      a.graph.word(reinterpret_cast<uintptr_t>(&type))),
               reason);
}

void expectPlain(Assembler& a, Node* value) {
  if (value->op == ir::Op::Marker || provenShape(a, value) != nullptr) {
    const Fact* fact = provenShape(a, value);
    if (fact == nullptr || !fact->shape->has(Shape::kActivatable)) return;
  }
  a.path.unchecked.emplace_back(value, a.frame->at);
}

Node* number(Assembler& a, Node* value) {
  value = a.path.facts.refined(value);
  if (value->type == ir::kNumber) return value;
  Node* unboxed = a.add(ir::Op::ToNumber, Rep::Double, ir::kNumber, {value});
  blame(a, unboxed, Reason::Type);
  a.path.dropExpectation(value);
  if (!value->isConstant()) a.path.facts.learn(value).same = unboxed;
  return unboxed;
}

Node* integer(Assembler& a, Node* value, uint8_t kinds, Site* site) {
  const bool isSmall = kinds != 0 && (kinds & kLargeInteger) == 0 &&
                       !hasFailed(site != nullptr ? *site : a.site(), kFailedOnce);
  Node* operand = number(a, value);
  Node* whole =
      a.pure(ir::Op::ToInteger, Rep::Integer, ir::kNumber, {operand}, isSmall ? ir::kSmall : 0);
  if (whole != operand) blame(a, whole, Reason::Integer, site);
  return whole;
}

Node* arithmetic(Assembler& a, ir::Op op, Nodes operands, bool isIntegral) {
  const Site& site = a.site();
  const uint8_t kinds = site.profile.kinds();
  const bool isSmall = kinds != 0 && (kinds & kLargeInteger) == 0 && !hasFailed(site, kFailedOnce);
  Node* node = a.pure(op, Rep::Double, ir::kNumber, std::move(operands),
                      isIntegral ? ir::kIntegral | (isSmall ? ir::kSmall : 0) : 0);
  if (isIntegral) blame(a, node, Reason::Integer);
  return node;
}

}  // namespace io::builder
