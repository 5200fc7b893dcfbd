// Arithmetic on float vectors: direct calls of the kernels, and fusion.
//
// An operation that makes a new vector is a Query, which is dropped if nothing uses its result. So
// to fuse, the next operation only has to take over the expression instead of the result. That is
// right while nothing else holds the result, and no effect has come between.
#include <algorithm>
#include <optional>

#include "jit/builder/builder.h"
#include "jit/builder/inlining.h"
#include "jit/builder/vector_chain.h"
#include "jit/builder/vector_plan.h"
#include "runtime/library/object/object.h"
#include "runtime/library/text/formats.h"

namespace io {
namespace {

using Form = VectorOperation::Form;

// Only calls change these, and the kernels want the size as it is stored.
constexpr ir::Field kRawSize = IO_FIELD(ir::kOtherClass, Sequence, size);
constexpr ir::Field kIsImmutable = IO_FIELD(ir::kSequenceClass, Sequence, isImmutable);
constexpr ir::Field kData = IO_FIELD(ir::kSequenceClass, Sequence, data);

}  // namespace

using ir::Node;

// The expression of a result that may be fused, or else one that just names the vector.
VectorExpression Builder::vectorOperand(Node* value, ItemType type, bool mayFuse) {
  const auto made = vectorResults_.find(value);
  if (mayFuse && made != vectorResults_.end() && made->second.type == type &&
      made->second.checkpoint == path_.checkpoint &&
      std::count(path_.registers.begin(), path_.registers.end(), value) == 1 &&
      std::find(path_.registers.begin() + frame_->base + frame_->chunk->variables,
                path_.registers.end(), value) != path_.registers.end()) {
    return made->second;
  }
  Node* anchor = requireType(value, Sequence::type, Reason::Bounds);
  requireItemType(value, type, anchor);
  guard(same(load(value, IO_FIELD(ir::kSequenceClass, Sequence, encoding), anchor),
             graph_.word(static_cast<uint64_t>(Encoding::Number))),
        Reason::Bounds);
  dropExpectation(value);
  return {{{value, nullptr}}, type, load(value, kRawSize, anchor), anchor, path_.checkpoint};
}

bool Builder::inlineVectorPrimitive(const Callee& callee, const Nodes& arguments) {
  const uint8_t seen = callee.profile != nullptr ? callee.profile->itemType : 0;
  const auto type = static_cast<ItemType>(seen - 1);
  if (type != ItemType::Float32 && type != ItemType::Float64) return false;
  if (callee.target->intrinsic == Intrinsic::Clone) return inlineVectorClone(callee, type);
  if (callee.target->intrinsic != Intrinsic::VectorOperation) return false;
  const Primitive& primitive = *callee.target->value.as<Primitive>();
  const VectorOperation& operation = *vectorOperationOf(state_, primitive);
  if (operation.form == Form::Conversion) return inlineVectorConversion(callee, type, arguments);
  const bool takesVector = operation.form == Form::Reduction && primitive.eagerCount == 1;
  const bool isBinary =
      operation.form == Form::Copying || operation.form == Form::InPlace || takesVector;
  if (arguments.size() != (isBinary ? 1 : 0)) return false;

  Node* const argument = isBinary ? arguments[0] : nullptr;
  const bool takesNumber =
      isBinary && !takesVector &&
      (argument->type == ir::kNumber ||
       (frame_->at->kindsOfB != 0 && (frame_->at->kindsOfB & kNotNumber) == 0));
  const auto express = [&](bool mayFuse) {
    VectorExpression expression = vectorOperand(callee.receiver, type, mayFuse);
    if (isBinary && !takesNumber) {
      const VectorExpression other = vectorOperand(argument, type, mayFuse);
      guard(same(expression.size, other.size), Reason::Bounds);
      expression.steps.insert(expression.steps.end(), other.steps.begin(), other.steps.end());
    }
    if (operation.form == Form::Copying) expression.cloneShape = nullptr;
    expression.steps.push_back({takesNumber ? number(argument) : nullptr, &operation});
    return expression;
  };
  for (const bool mayFuse : {true, false}) {
    if (runVectorExpression(express(mayFuse), callee.receiver)) return true;
  }
  return false;
}

// A clone starts an expression, so that `v clone sqrt` reads v and writes the result in one pass.
bool Builder::inlineVectorClone(const Callee& callee, ItemType type) {
  Shape* shape = shortcutShapeForClonesOf(*callee.target->seenShape);
  if (shape == nullptr || shape->has(Shape::kActivatable) || state_.lentProtoChanged) return false;
  const Target& init =
      *code_.assumeSend(state_, sendOf(makeMessage(state_, state_.names.init)), *shape, nullptr);
  if (init.kind != Target::Kind::Primitive || !isDefaultInit(init.value)) return false;
  VectorExpression expression = vectorOperand(callee.receiver, type, false);
  expression.cloneShape = shape;
  guard(same(load(callee.receiver, kIsImmutable, expression.anchor), unset()), Reason::Bounds);
  return runVectorExpression(expression, nullptr);
}

// Only of a fresh clone, whose items then need not be copied first.
bool Builder::inlineVectorConversion(const Callee& callee, ItemType type, const Nodes& arguments) {
  if (arguments.size() != 1 || !arguments[0]->isConstant() ||
      !arguments[0]->isOnly(ir::kPlainObject) || !vectorResults_.contains(callee.receiver))
    return false;
  auto* name = Value::fromBits(arguments[0]->imm).as<Sequence>();
  if (name == nullptr || !name->isImmutable) return false;
  const std::optional<ItemType> wanted = itemTypeNamed(name->utf8());
  if (!wanted || *wanted == type) return false;
  const VectorExpression clone = vectorOperand(callee.receiver, type, true);
  if (clone.cloneShape == nullptr || clone.steps.size() != 1) return false;
  auto* plan = gcNew<VectorPlan>(simd::FusedExpression(type));
  plan->form = Form::Conversion;
  plan->resultType = *wanted;
  plan->vectorCount = 1;
  answer(makeVectorResult(*plan, {clone.steps[0].operand}, clone.cloneShape, unset()));
  return true;
}

// Vectors come in several shapes, by how they were made. If the message finds the same primitive on
// all, one guard admits them, where branches would end an expression. Answers whether it did.
bool Builder::sendToAnyVector(Node* receiver, std::span<const Target* const> profiles,
                              const Nodes& arguments) {
  const Target& first = *profiles[0];
  const bool clones = first.intrinsic == Intrinsic::Clone;
  if (profiles.size() == 1 || (!clones && first.intrinsic != Intrinsic::VectorOperation))
    return false;
  Target* target = nullptr;
  for (const Target* each : profiles) {
    Shape& shape = *each->seenShape;
    if (shape.type != &Sequence::type || shape.has(Shape::kOwned | Shape::kActivatable) ||
        each->itemType != first.itemType ||
        (clones && shortcutShapeForClonesOf(shape) != shortcutShapeForClonesOf(*first.seenShape)))
      return false;
    target = code_.assumeSend(state_, *frame_->at, shape, nullptr);
    if (target->kind != Target::Kind::Primitive || target->value != first.value) return false;
  }
  Node* shape =
      load(receiver, kShapeField, guard(test(ir::Op::IsObject, {receiver}), Reason::Shape));
  Node* isOther = graph_.boolean(true);
  for (const Target* each : profiles) {
    isOther =
        test(ir::Op::And, {isOther, test(ir::Op::Not, {same(shape, address(each->seenShape))})});
  }
  Node* anchor = guard(test(ir::Op::Not, {isOther}), Reason::Shape);
  dropExpectation(receiver);
  expectPlainArguments(arguments);
  useCallee({receiver, anchor, target, &first, constant(target->value), nullptr, path_.epoch,
             nullptr, false},
            arguments);
  return true;
}

Node* Builder::runVectorPlan(ir::Op op, VectorPlan& plan, const Nodes& operands, Node* proto,
                             Node* kernel) {
  Node* call = invoke(op, function(runPlan), {stateNode(), address(&plan), proto, kernel, unset()},
                      &operands, 2);
  call->flags = ir::kBorrows;
  return call;
}

// With a cloneShape, the result is a clone of the first operand. Marking that as lent changes its
// shape, but nothing that a guard on it has proven.
Node* Builder::makeVectorResult(VectorPlan& plan, const Nodes& operands, Shape* cloneShape,
                                Node* kernel) {
  Node* result = runVectorPlan(ir::Op::Query, plan, operands,
                               cloneShape != nullptr ? operands[0] : unset(), kernel);
  result->flags |= ir::kRecycles;
  blame(result, Reason::Bounds);
  result->type = ir::kPlainObject;
  noteShape(result, cloneShape != nullptr ? cloneShape : state_.shapes.sequence, unset());
  return result;
}

// Answers false if the expression is too large.
bool Builder::runVectorExpression(const VectorExpression& expression, Node* receiver) {
  auto* plan = gcNew<VectorPlan>(simd::FusedExpression(expression.type));
  Nodes vectors;
  Nodes numbers;
  for (const auto& [operand, operation] : expression.steps) {
    if (operation == nullptr) {
      plan->expression.pushVector(indexOfAdded(vectors, operand));
    } else if (operation->form == Form::Unary) {
      plan->expression.apply(operation->unary);
    } else if (operation->form == Form::Reduction) {
      plan->expression.reduce(operation->reduction);
    } else if (operand != nullptr) {
      plan->expression.combineWithNumber(operation->binary, indexOfAdded(numbers, operand));
    } else {
      plan->expression.combine(operation->binary);
    }
  }
  if (!plan->expression.isRunnable()) return false;
  const VectorOperation* const operation = expression.steps.back().operation;
  const VectorOperation last = operation != nullptr ? *operation : VectorOperation();
  // Changing in place a result that has been taken over is making another.
  const bool changesReceiver =
      (last.form == Form::InPlace || last.form == Form::Unary) && vectors[0] == receiver;
  plan->form = changesReceiver                ? Form::InPlace
               : last.form == Form::Reduction ? Form::Reduction
                                              : Form::Copying;
  plan->vectorCount = vectors.size();
  plan->numberCount = numbers.size();
  Nodes operands = vectors;
  operands.insert(operands.end(), numbers.begin(), numbers.end());

  plan->finish = last.finish;
  plan->resultType = expression.type;
  Node* kernel = unset();
  if (std::optional<ir::Chain> chain = chainOf(expression, vectors, numbers)) {
    kernel = add(ir::Op::Chain, ir::Rep::Word, ir::kAnything);
    kernel->imm = static_cast<int64_t>(graph_.chains.size());
    graph_.chains.push_back(std::move(*chain));
  }

  if (changesReceiver) {
    guard(same(load(receiver, kIsImmutable, expression.anchor), unset()), Reason::Bounds);
    beforeEffect();
    if (expression.steps.size() == 3 && numbers.empty() && last.form == Form::InPlace &&
        expression.steps[1].operation == nullptr) {
      Node* data = load(receiver, kData, expression.anchor);
      invoke(ir::Op::Helper, function(simd::kernels().binary[last.binary][expression.type]),
             {data, data, load(vectors.back(), kData, add(ir::Op::Anchor, ir::Rep::None, 0)),
              expression.size})
          ->flags = ir::kBorrows;
    } else {
      runVectorPlan(ir::Op::Helper, *plan, operands, unset(), kernel);
    }
    answer(receiver);
  } else if (plan->form == Form::Reduction) {
    guard(test(ir::Op::Not, {same(expression.size, unset())}), Reason::Bounds);
    answer(runVectorPlan(ir::Op::Query, *plan, operands, unset(), kernel));
  } else {
    Node* result = makeVectorResult(*plan, operands, expression.cloneShape, kernel);
    vectorResults_[result] = expression;
    answer(result);
  }
  return true;
}

}  // namespace io
