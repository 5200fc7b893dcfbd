// Arithmetic on float vectors: direct calls of the kernels, and fusion.
//
// An operation that makes a new vector is a Query, which is dropped if nothing uses its result. So
// to fuse, the next operation only has to take over the expression instead of the result. That is
// right while nothing else holds the result, and no effect has come between.
#include <algorithm>

#include "jit/build/builder.h"
#include "runtime/library/vector/operation.h"
#include "simd/fusion.h"

namespace io {
namespace {

using Form = VectorOperation::Form;

// What machine code hands to runPlan(), with the vectors and then the numbers.
struct VectorPlan {
  simd::FusedExpression expression;
  size_t vectorCount;
  size_t numberCount;
  Form form;
};

// Unset if there is no memory for the result, which the interpreter then reports.
Value runPlan(State& state, const VectorPlan& plan, const Value* operands) {
  const void* vectors[simd::FusedExpression::maxSteps];
  double numbers[simd::FusedExpression::maxSteps];
  for (size_t index = 0; index < plan.vectorCount; ++index) {
    vectors[index] = static_cast<Sequence*>(operands[index].object())->data;
  }
  for (size_t index = 0; index < plan.numberCount; ++index)
    numbers[index] = operands[plan.vectorCount + index].number();
  auto* result = static_cast<Sequence*>(operands[0].object());
  try {
    if (plan.form == Form::Copying) result = makeVectorLike(state, *result, result->size);
  } catch (const std::bad_alloc&) {
    return {};
  }
  const double total = plan.expression.run(result->data, vectors, numbers, result->size);
  return plan.form == Form::Reduction ? Value(total) : result;
}

size_t indexOfAdded(std::vector<ir::Node*>& nodes, ir::Node* node) {
  const auto found = std::find(nodes.begin(), nodes.end(), node);
  if (found != nodes.end()) return found - nodes.begin();
  nodes.push_back(node);
  return nodes.size() - 1;
}

// Only calls change these, and the kernels want the size as it is stored.
constexpr ir::Field kRawSize = IO_FIELD(ir::kOtherClass, Sequence, size);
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
  if (callee.target->intrinsic != Intrinsic::VectorOperation) return false;
  const VectorOperation& operation =
      *vectorOperationOf(state_, *callee.target->value.as<Primitive>());
  const uint8_t seen = callee.profile != nullptr ? callee.profile->itemType : 0;
  const auto type = static_cast<ItemType>(seen - 1);
  const bool takesVector =
      operation.form == Form::Reduction && operation.reduction == simd::Reduction::Dot;
  const bool isBinary =
      operation.form == Form::Copying || operation.form == Form::InPlace || takesVector;
  if ((type != ItemType::Float32 && type != ItemType::Float64) ||
      arguments.size() != (isBinary ? 1 : 0))
    return false;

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
    expression.steps.push_back({takesNumber ? number(argument) : nullptr, &operation});
    return expression;
  };
  for (const bool mayFuse : {true, false}) {
    if (runVectorExpression(express(mayFuse), callee.receiver)) return true;
  }
  return false;
}

// Answers false if the expression is too large.
bool Builder::runVectorExpression(const VectorExpression& expression, Node* receiver) {
  auto* plan = gcNew<VectorPlan>(simd::FusedExpression(expression.type), 0U, 0U, Form::Copying);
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
  const VectorOperation& last = *expression.steps.back().operation;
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

  if (changesReceiver) {
    guard(
        same(load(receiver, IO_FIELD(ir::kSequenceClass, Sequence, isImmutable), expression.anchor),
             unset()),
        Reason::Bounds);
    beforeEffect();
    if (expression.steps.size() == 3 && numbers.empty() && last.form == Form::InPlace &&
        expression.steps[1].operation == nullptr) {
      Node* data = load(receiver, kData, expression.anchor);
      invoke(ir::Op::Helper, function(simd::kernels().binary[last.binary][expression.type]),
             {data, data, load(vectors.back(), kData, add(ir::Op::Anchor, ir::Rep::None, 0)),
              expression.size});
    } else {
      invoke(ir::Op::Helper, function(runPlan), {stateNode(), address(plan)}, &operands, 2);
    }
    answer(receiver);
    return true;
  }
  if (plan->form == Form::Reduction)
    guard(test(ir::Op::Not, {same(expression.size, unset())}), Reason::Bounds);
  Node* result =
      invoke(ir::Op::Query, function(runPlan), {stateNode(), address(plan)}, &operands, 2);
  if (plan->form == Form::Copying) {
    blame(result, Reason::Bounds);
    result->type = ir::kPlainObject;
    noteShape(result, state_.shapes.sequence, unset());
    vectorResults_[result] = expression;
  }
  answer(result);
  return true;
}

}  // namespace io
