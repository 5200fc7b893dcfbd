// Arithmetic on float vectors. Each operation is one node, which fuseVectors() may join to others.
//
// A guard on a result would keep it from being fused away, so its item type and size are
// remembered instead, for as long as no effect has come between.
#include "interp/send.h"
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/guards.h"
#include "jit/builder/inlining.h"
#include "jit/builder/items.h"
#include "jit/builder/memory.h"
#include "jit/operations/operation.h"
#include "runtime/core/item_type_names.h"

namespace io::builder {
namespace {

using Form = simd::VectorOperation::Form;
using Step = ir::VectorExpression::Step;
using NewVector = KnownValues::NewVector;

// The kernels want the size as it is stored.
constexpr ir::Field kRawSize = IO_FIELD(ir::kRawSizeClass, Sequence, size);
constexpr ir::Field kData = IO_FIELD(ir::kSequenceClass, Sequence, data);

struct Operand {
  Node* size;
  Node* anchor;  // null if it is new
};

std::optional<ItemType> seenFloatType(const Callee& callee) {
  const std::optional<ItemType> type =
      onlyItemType(callee.observed != nullptr ? callee.observed->itemType : 0);
  return type && simd::isFloat(*type) ? type : std::nullopt;
}

// Null unless the interpreter would make the vector again if a guard failed now.
const NewVector* asNew(Assembler& a, const Node* value, ItemType type) {
  const auto found = a.known.vectors.find(value);
  const bool isNew = found != a.known.vectors.end() && found->second.type == type &&
                     found->second.checkpoint == a.path.checkpoint;
  return isNew ? &found->second : nullptr;
}

Operand requireVector(Assembler& a, Node* value, ItemType type) {
  if (const NewVector* made = asNew(a, value, type)) return {made->size, nullptr};
  Node* anchor = requireType(a, value, Sequence::type, Reason::Items);
  requireItemType(a, value, type, anchor);
  guard(a,
        a.same(a.load(value, IO_FIELD(ir::kSequenceClass, Sequence, encoding), anchor),
               a.graph.word(static_cast<uint64_t>(Encoding::Number))),
        Reason::Items);
  a.path.dropExpectation(value);
  return {a.load(value, kRawSize, anchor), anchor};
}

Node* addVectorNode(Assembler& a, ir::Op op, ir::VectorExpression expression, Nodes operands) {
  Node* node = a.add(op, Rep::Word, ir::kAnyValue, std::move(operands));
  node->imm = std::ssize(a.graph.vectorExpressions);
  a.graph.vectorExpressions.push_back(std::move(expression));
  return node;
}

// It leaves if there is no memory for it.
void answerNew(Assembler& a, Node* result, Shape* shape, NewVector facts) {
  blame(a, result, Reason::Declined);
  result->type = ir::kPlainObject;
  noteShape(a, result, shape, a.unset());
  a.known.vectors[result] = facts;
  answer(a, result);
}

// Nobody will see a vector that the interpreter makes again, so changing it is no effect.
void updateNew(Assembler& a, ir::VectorExpression expression, Nodes operands, NewVector facts) {
  Shape* shape = provenShape(a, operands[0])->shape;
  answerNew(a, addVectorNode(a, ir::Op::VectorUpdate, std::move(expression), std::move(operands)),
            shape, facts);
}

// Only of a new clone, whose items then need not be copied first.
bool emitConversion(Assembler& a, const Callee& callee, const Nodes& arguments, ItemType type) {
  const NewVector* clone = asNew(a, callee.receiver, type);
  if (clone == nullptr || !clone->isPlainClone || provenShape(a, callee.receiver) == nullptr ||
      arguments.size() != 1 || !arguments[0]->isOnly(ir::kPlainObject))
    return false;
  const auto* name = valueOf(arguments[0]).as<Sequence>();
  const std::optional<ItemType> wanted =
      name != nullptr && name->isImmutable ? itemTypeNamed(name->utf8()) : std::nullopt;
  if (!wanted || *wanted == type) return false;

  Node* size = clone->size;
  a.known.vectors.erase(callee.receiver);
  updateNew(a, {{{0, {}}, {Step::kNoInput, *callee.entry->primitive().kernel}}, type, *wanted},
            {callee.receiver}, {*wanted, size, a.path.checkpoint, false});
  return true;
}

bool emitKernel(Assembler& a, const Callee& callee, const Nodes& arguments) {
  const std::optional<ItemType> type = seenFloatType(callee);
  if (!type) return false;
  const Primitive& primitive = callee.entry->primitive();
  const simd::VectorOperation& operation = *primitive.kernel;
  if (operation.form == Form::Conversion) return emitConversion(a, callee, arguments, *type);
  if (arguments.size() != primitive.eagerCount) return false;

  const Operand receiver = requireVector(a, callee.receiver, *type);
  ir::VectorExpression expression{{{0, {}}, {Step::kNoInput, operation}}, *type, *type};
  Nodes operands{callee.receiver};
  Operand partner{};
  if (!arguments.empty()) {
    const uint8_t kinds = a.site().profile.kindsOfB;
    if (operation.form != Form::Reduction &&
        (arguments[0]->type == ir::kNumber || (kinds != 0 && (kinds & kNotNumber) == 0))) {
      operands.push_back(number(a, arguments[0]));
      expression.steps.back().input = 1;
    } else {
      partner = requireVector(a, operands.emplace_back(arguments[0]), *type);
      guard(a, a.same(receiver.size, partner.size), Reason::Items);
      expression.steps.insert(expression.steps.end() - 1, {1, {}});
    }
  }

  const NewVector facts{*type, receiver.size, a.path.checkpoint, false};
  if (operation.form == Form::Reduction) {
    guard(a, a.test(ir::Op::Not, {a.same(receiver.size, a.unset())}), Reason::Items);
    answer(a, addVectorNode(a, ir::Op::Vector, expression, operands));
  } else if (operation.form == Form::Copying) {
    answerNew(a, addVectorNode(a, ir::Op::Vector, expression, operands), a.state.shapes.sequence,
              facts);
  } else if (receiver.anchor == nullptr && provenShape(a, callee.receiver) != nullptr) {
    a.known.vectors[callee.receiver].isPlainClone = false;
    updateNew(a, expression, operands, facts);
  } else {
    if (receiver.anchor != nullptr) requireMutable(a, callee.receiver, receiver.anchor);
    beforeEffect(a);
    if (receiver.anchor != nullptr && partner.anchor != nullptr) {
      // There is nothing to fuse, and a short kernel takes less time than a plan.
      Node* data = a.load(callee.receiver, kData, receiver.anchor);
      Node* call =
          invoke(a, ir::Op::Helper, a.function(simd::kernels().binary[operation.binary][*type]),
                 {data, data, a.load(operands[1], kData, partner.anchor), receiver.size});
      call->flags = ir::kBorrows;
      call->writes = ir::setOf(ir::kElementClass);
    } else {
      addVectorNode(a, ir::Op::VectorUpdate, expression, operands);
    }
    answer(a, callee.receiver);
  }
  return true;
}

// A clone starts an expression, so that `v clone sqrt` reads v and writes the result in one pass.
// Making the receiver an inline proto changes its shape, but nothing that a guard on it has proven.
bool emitClone(Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
  const std::optional<ItemType> type = seenFloatType(callee);
  Shape* shape = type ? shortcutShapeForClonesOf(*callee.entry->seenShape) : nullptr;
  if (shape == nullptr || shape->has(Shape::kActivatable) || a.state.inlineProtoChanged)
    return false;
  const CacheEntry& init = *a.code.assumeSend(
      a.state, sendOf(makeMessage(a.state, a.state.names.init)), *shape, nullptr);
  if (init.kind != CacheEntry::Kind::Primitive || !isDefaultInit(init.value)) return false;

  const Operand original = requireVector(a, callee.receiver, *type);
  if (original.anchor != nullptr) requireMutable(a, callee.receiver, original.anchor);
  Node* clone =
      addVectorNode(a, ir::Op::Vector, {{{0, {}}}, *type, *type, true}, {callee.receiver});
  answerNew(a, clone, shape, {*type, original.size, a.path.checkpoint, true});
  return true;
}

const Operation kKernels([](const Primitive& each) { return each.kernel != nullptr; }, emitKernel);
const Operation kClone(Intrinsic::Clone, emitClone);

}  // namespace
}  // namespace io::builder
