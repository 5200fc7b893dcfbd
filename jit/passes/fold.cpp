#include <cmath>

#include "jit/passes/passes.h"

namespace io::ir {
namespace {

bool isNumberConstant(const Node* node) { return node->isConstant() && node->type == kNumber; }

bool isTrue(const Graph& graph, const Node* constant) {
  return static_cast<uint64_t>(constant->imm) ==
         (constant->rep == Rep::Boolean ? 1 : graph.environment.trueValue);
}

Node* foldTypeTest(Graph& graph, Node* test, uint8_t passing, uint8_t failing) {
  const Node* value = test->inputs[0];
  if (value->isOnly(passing)) return graph.boolean(true);
  return value->isOnly(failing) ? graph.boolean(false) : test;
}

Node* foldSame(Graph& graph, Node* same) {
  Node* left = same->inputs[0];
  Node* right = same->inputs[1];
  if (left == right) return graph.boolean(true);
  const auto isDistinct = [](const Node* node) {
    return node->isConstant() || node->op == Op::Allocate;
  };
  if ((isDistinct(left) && isDistinct(right) && left->rep == right->rep) ||
      (left->type & right->type) == 0) {
    return graph.boolean(false);
  }
  if (left->type == kBoolean && right->isConstant() && right->type == kBoolean) {
    if (isTrue(graph, right)) return left->op == Op::Box ? left->inputs[0] : left;
    same->op = Op::Not;
    same->inputs = {left->op == Op::Box ? left->inputs[0] : left};
    return fold(graph, same);
  }
  return same;
}

Node* foldArithmetic(Graph& graph, Node* node) {
  if (!isNumberConstant(node->inputs.front()) || !isNumberConstant(node->inputs.back()))
    return node;
  const double a = node->inputs.front()->number();
  const double b = node->inputs.back()->number();
  switch (node->op) {
    case Op::Less: return graph.boolean(a < b);
    case Op::LessOrEqual: return graph.boolean(a <= b);
    case Op::Equal: return graph.boolean(a == b);
    default: break;
  }
  if (node->inputs[0]->rep != Rep::Word) return node;  // its users have chosen a representation
  switch (node->op) {
    case Op::Add: return graph.number(a + b);
    case Op::Subtract: return graph.number(a - b);
    case Op::Multiply: return graph.number(a * b);
    case Op::Divide: return graph.number(a / b);
    case Op::Ceil: return graph.number(std::ceil(a));
    case Op::ToInteger:
      return a == std::trunc(a) && std::abs(a) < 0x1p53 && (a != 0 || !std::signbit(a))
                 ? node->inputs[0]
                 : node;
    default: return node;
  }
}

// Undoes a conversion by going back to what was converted.
Node* foldConversion(Node* node) {
  for (Node* source = node->inputs[0];; source = source->inputs[0]) {
    if (source->rep == node->rep && (source != node->inputs[0] || node->op != Op::Box))
      return source;
    if (!source->is(kConversion)) return node;
  }
}

}  // namespace

Node* fold(Graph& graph, Node* node) {
  Node* const first = node->inputs.empty() ? nullptr : node->inputs[0];
  constexpr uint8_t kObject = kBoolean | kNil | kPlainObject | kSpecial;
  switch (node->op) {
    case Op::Same: return foldSame(graph, node);
    case Op::IsNumber: return foldTypeTest(graph, node, kNumber, kAnything & ~kNumber);
    case Op::IsObject: return foldTypeTest(graph, node, kObject, kNumber | kUnset);
    case Op::IsPlain:
      return foldTypeTest(graph, node,
                          kNumber | (node->has(kVolatile) ? 0 : kBoolean | kNil | kPlainObject),
                          kUnset);
    case Op::Not:
      if (first->isConstant()) return graph.boolean(!isTrue(graph, first));
      return first->op == Op::Not ? first->inputs[0] : node;
    case Op::And:
      for (const size_t side : {0, 1}) {
        if (!node->inputs[side]->isConstant()) continue;
        return node->inputs[isTrue(graph, node->inputs[side]) ? 1 - side : side];
      }
      return node;
    case Op::ToNumber:
      // A word that holds a number is unboxed later, by chooseRepresentations().
      return first->type == kNumber && first->op != Op::Box &&
                     (first->rep != Rep::Word || first->op == Op::Phi || first->isConstant())
                 ? first
                 : node;
    case Op::ToInteger:
      return first->isConstant() ? foldArithmetic(graph, node) : foldConversion(node);
    case Op::ToDouble:
    case Op::Box: return foldConversion(node);
    case Op::Floor:
    case Op::Ceil: return first->rep == Rep::Integer ? first : foldArithmetic(graph, node);
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Divide:
    case Op::Less:
    case Op::LessOrEqual:
    case Op::Equal: return foldArithmetic(graph, node);
    default: return node;
  }
}

}  // namespace io::ir
