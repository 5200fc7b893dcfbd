#include "jit/builder/vector_chain.h"

#include <algorithm>

#include "runtime/library/vector/operation.h"

namespace io {
namespace {

using Form = VectorOperation::Form;
using ChainKind = ir::Chain::Kind;

std::optional<ChainKind> chainKindOf(const VectorOperation& operation) {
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

}  // namespace

size_t indexOfAdded(std::vector<ir::Node*>& nodes, ir::Node* node) {
  const auto found = std::find(nodes.begin(), nodes.end(), node);
  if (found != nodes.end()) return found - nodes.begin();
  nodes.push_back(node);
  return nodes.size() - 1;
}

std::optional<ir::Chain> chainOf(const VectorExpression& expression,
                                 std::vector<ir::Node*>& vectors, std::vector<ir::Node*>& numbers) {
  ir::Chain chain{expression.type == ItemType::Float64, {}};
  size_t operations = 0;
  size_t depth = 0;
  for (const auto& [operand, operation] : expression.steps) {
    if (operation == nullptr) {
      chain.steps.push_back({ChainKind::Vector, indexOfAdded(vectors, operand)});
      ++depth;
    } else if (operation->form != Form::Reduction) {
      const std::optional<ChainKind> kind = chainKindOf(*operation);
      if (!kind) return {};
      if (operand != nullptr) {
        chain.steps.push_back({ChainKind::Number, indexOfAdded(numbers, operand)});
      } else if (operation->form != Form::Unary) {
        --depth;
      }
      chain.steps.push_back({*kind});
      ++operations;
    }
  }
  if (operations < 2 || depth != 1) return {};
  return chain;
}

}  // namespace io
