#include "jit/passes/vector_plans.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "jit/passes/passes.h"

namespace io::ir {
namespace {

using Form = simd::VectorOperation::Form;
using ChainKind = Chain::Kind;

std::optional<ChainKind> chainKindOf(const simd::VectorOperation& operation) {
  if (operation.form == Form::Unary) {
    switch (operation.unary) {
      case simd::UnaryOp::Negate: return ChainKind::Negate;
      case simd::UnaryOp::Abs: return ChainKind::Abs;
      case simd::UnaryOp::Square: return ChainKind::Square;
      case simd::UnaryOp::Sqrt: return ChainKind::Sqrt;
      default: return {};
    }
  }
  switch (operation.binary) {
    case simd::BinaryOp::Add: return ChainKind::Add;
    case simd::BinaryOp::Subtract: return ChainKind::Subtract;
    case simd::BinaryOp::Multiply: return ChainKind::Multiply;
    case simd::BinaryOp::Divide: return ChainKind::Divide;
    default: return {};
  }
}

size_t indexOfAdded(std::vector<Node*>& nodes, Node* node) {
  const auto found = std::find(nodes.begin(), nodes.end(), node);
  if (found != nodes.end()) return found - nodes.begin();
  nodes.push_back(node);
  return nodes.size() - 1;
}

// A node for the chain goes to the end of the block.
void lower(Graph& graph, Node& node) {
  const VectorExpression& expression = graph.vectorExpressions[node.imm];
  auto [plan, operands, chain] = planFor(expression, node.inputs);
  assert(plan.expression.isRunnable());
  plan.makesVector = node.op == Op::Vector && plan.form != Form::Reduction;
  const VectorPlan* kept = graph.vectorPlans.emplace_back(std::make_unique<VectorPlan>(plan)).get();

  Node* const none = graph.word(0);
  Node* kernel = none;
  if (chain) {
    kernel = graph.make(Op::Chain, Rep::Word, kAnything);
    kernel->imm = std::ssize(graph.chains);
    kernel->block = node.block;
    node.block->nodes.push_back(kernel);
    graph.chains.push_back(std::move(*chain));
  }
  node.inputs = {graph.word(graph.environment.runVectorPlan),
                 graph.word(graph.environment.state),
                 graph.word(reinterpret_cast<uintptr_t>(kept)),
                 expression.isClone ? operands[0] : none,
                 kernel,
                 none};
  node.firstInArray = node.inputs.size();
  node.inputs.insert(node.inputs.end(), operands.begin(), operands.end());
  node.imm = 2;
  node.flags = plan.makesVector ? kBorrows | kRecycles : kBorrows;
  if (node.op == Op::VectorUpdate) {
    node.writes = plan.form == Form::Conversion ? kSequenceClasses : setOf(kElementClass);
    // Where the result is used, it is one more name for the first operand.
    if (node.state != nullptr) node.flags = 0;
  }
  node.op = node.op == Op::Vector ? Op::Query : Op::Helper;
}

}  // namespace

PlannedVectors planFor(const VectorExpression& expression, const std::vector<Node*>& inputs) {
  simd::FusedExpression fused(expression.type);
  Chain chain{expression.type == simd::ItemType::Float64, {}};
  std::vector<Node*> vectors;
  std::vector<Node*> numbers;
  bool isChain = true;
  size_t operations = 0;
  size_t depth = 0;
  for (const auto& [input, operation] : expression.steps) {
    if (!operation) {
      const size_t index = indexOfAdded(vectors, inputs[input]);
      fused.pushVector(index);
      chain.steps.push_back({ChainKind::Vector, index});
      ++depth;
      continue;
    }
    if (operation->form == Form::Reduction) fused.reduce(operation->reduction);
    if (operation->form == Form::Reduction || operation->form == Form::Conversion) continue;
    if (operation->form == Form::Unary) {
      fused.apply(operation->unary);
    } else if (input != VectorExpression::Step::kNoInput) {
      const size_t index = indexOfAdded(numbers, inputs[input]);
      fused.combineWithNumber(operation->binary, index);
      chain.steps.push_back({ChainKind::Number, index});
    } else {
      fused.combine(operation->binary);
      --depth;
    }
    const std::optional<ChainKind> kind = chainKindOf(*operation);
    isChain = isChain && kind.has_value();
    if (kind) chain.steps.push_back({*kind});
    ++operations;
  }

  const simd::VectorOperation last = expression.last();
  PlannedVectors planned{
      {fused, expression.resultType, vectors.size(), numbers.size(), false, last.form, last.finish},
      vectors,
      {}};
  planned.operands.insert(planned.operands.end(), numbers.begin(), numbers.end());
  if (isChain && operations >= 2 && depth == 1) planned.chain = std::move(chain);
  return planned;
}

void lowerVectors(Graph& graph) {
  for (Block* block : graph.blocks) {
    for (Node* node : std::exchange(block->nodes, {})) {
      if (node->op == Op::Vector || node->op == Op::VectorUpdate) lower(graph, *node);
      block->nodes.push_back(node);
    }
  }
}

}  // namespace io::ir
