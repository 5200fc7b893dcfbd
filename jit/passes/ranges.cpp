// Integers must give what doubles would. They do while every result fits 54 bits and no zero would
// have been negative; this finds the operations that have to check.
#include <algorithm>
#include <bit>

#include "jit/passes/passes.h"

namespace io::ir {
namespace {

// Bounds are doubles so that products cannot overflow. Beyond 2^53 they need not be exact.
struct Range {
  [[nodiscard]] Range joined(Range other) const {
    return {std::min(low, other.low), std::max(high, other.high)};
  }
  [[nodiscard]] bool hasZero() const { return low <= 0 && high >= 0; }
  [[nodiscard]] double magnitude() const { return std::max(-low, high); }

  double low = kLeastInteger;
  double high = kLargestInteger;
};

Range ofItems(int64_t itemType) {
  const auto span = static_cast<double>(uint64_t{1} << (8 << (itemType % 4)));
  return itemType < 4 ? Range{0, span - 1} : Range{-span / 2, span / 2 - 1};
}

// All that has no more bits than these.
Range withBitsOf(Range first, Range second) {
  const Range both = first.joined(second);
  const auto span = static_cast<double>(std::bit_ceil(static_cast<uint64_t>(both.magnitude()) + 1));
  return {both.low < 0 ? std::max<double>(-span, kLeastInteger) : 0,
          std::min<double>(span - 1, kLargestInteger)};
}

class RangeAnalysis {
public:
  explicit RangeAnalysis(const Graph& graph) : ranges_(graph.nodeCount()) {}

  void visit(Node& node) {
    if (node.rep != Rep::Integer) return;
    node.flags &= ~(kChecksRange | kChecksSign);
    const Range range = compute(node);
    const bool fits = range.low > kLeastInteger && range.high < kLargestInteger;
    if (node.is(kMayGrow) && !fits && !node.has(kNeverOverflows)) node.flags |= kChecksRange;
    ranges_[node.id] = {std::max<double>(range.low, kLeastInteger),
                        std::min<double>(range.high, kLargestInteger)};
  }

private:
  [[nodiscard]] Range of(const Node* node) const {
    return node->isConstant() ? Range{node->number(), node->number()} : ranges_[node->id];
  }

  static Range multiply(Node& node, Range a, Range b) {
    const bool mayBeNegativeZero = (a.hasZero() && b.low < 0) || (b.hasZero() && a.low < 0);
    if (mayBeNegativeZero && !node.has(kNeverOverflows)) node.flags |= kChecksSign;
    const auto corners = {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high};
    return {std::min(corners), std::max(corners)};
  }

  Range compute(Node& node) const {
    if (node.op == Op::Load) return {0, 0x1p40};  // a size
    if (node.op == Op::LoadItem) return ofItems(node.imm);
    if (node.op == Op::ToInteger) return node.has(kSmall) ? Range{-0x1p31, 0x1p31 - 1} : Range{};
    const Range a = of(node.inputs.front());
    const Range b = of(node.inputs.back());
    switch (node.op) {
      case Op::Phi: {
        Range all = a;
        for (const Node* input : node.inputs) all = all.joined(of(input));
        return all;
      }
      case Op::Within: return of(node.inputs[1]).joined(b);
      case Op::Add: return {a.low + b.low, a.high + b.high};
      case Op::Subtract: return {a.low - b.high, a.high - b.low};
      case Op::Multiply: return multiply(node, a, b);
      case Op::Modulo:
        if (a.low < 0 || b.low <= 0) node.flags |= kChecksSign;
        return {0, std::max(0.0, std::min(a.high, b.high - 1))};
      case Op::Abs: return {0, a.magnitude()};
      case Op::Min:
      case Op::Max: return a.joined(b);
      case Op::BitAnd:
        if (a.low >= 0 || b.low >= 0) return {0, b.low >= 0 ? b.high : a.high};
        return withBitsOf(a, b);
      case Op::BitOr:
      case Op::BitXor: return withBitsOf(a, b);
      case Op::ShiftRight: return a.joined({0, 0});
      case Op::ShiftLeft: {
        if (b.low < 0 || b.high > 53) return {};
        const auto factor = static_cast<double>(uint64_t{1} << static_cast<int>(b.high));
        return a.joined({a.low * factor, a.high * factor});
      }
      default: return {};
    }
  }

  std::vector<Range> ranges_;
};

}  // namespace

void addIntegerChecks(Graph& graph) {
  RangeAnalysis analysis(graph);
  // A loop's phi starts with the whole range. Each round narrows it, and all are true.
  for (int round = 0; round < 3; ++round) {
    for (Block* block : graph.blocks) {
      for (Node* phi : block->phis) analysis.visit(*phi);
      for (Node* node : block->nodes) analysis.visit(*node);
    }
  }
  for (Block* block : graph.blocks) {
    for (Node* node : block->nodes) {
      if (node->is(kArithmetic) && !node->has(kChecksRange | kChecksSign)) node->state = nullptr;
    }
  }
}

}  // namespace io::ir
