// Evaluates a chain of item-wise operations in one pass over memory.
//
// The operands go through the ordinary kernels a block at a time, and every intermediate result
// stays in a buffer that fits the first-level cache. So each item is rounded exactly as it would be
// by running the operations one after another, and a reduction keeps its order.
#pragma once

#include "simd/chain_kernel.h"
#include "simd/kernels.h"

namespace simd {

// An expression, built in postfix order. `(a - b) square sum` is
//
//   pushVector(0); pushVector(1); combine(Subtract); apply(Square); reduce(Sum);
//
// It holds no operands and owns no memory, so it can be copied freely and run on any thread.
class FusedExpression {
public:
  static constexpr size_t maxSteps = 32;
  static constexpr size_t maxDepth = 6;

  // `type` is Float32 or Float64: the type of every vector, and of the result.
  explicit FusedExpression(ItemType type, const Kernels& table = kernels())
      : table_(&table), type_(type) {}

  void pushVector(size_t vectorIndex);
  // Replaces the top two values by `lower op top`.
  void combine(BinaryOp op);
  // Replaces the top value by `top op numbers[numberIndex]`.
  void combineWithNumber(BinaryOp op, size_t numberIndex);
  void apply(UnaryOp op);
  // Ends the expression. Takes two values, a and b of the kernel, or one that serves as both.
  void reduce(Reduction reduction);

  // False if the expression is too long or too deep, or does not leave exactly one value.
  [[nodiscard]] bool isRunnable() const { return !broken_ && depth_ == 1; }

  // Every vector has at least `count` items. With a reduction, returns it and ignores `out`.
  // Without, writes `count` items to `out`, which may be one of the vectors, and returns 0.
  // A chain does as much of the work as it can. It is only for a reduction that takes one value.
  double run(void* out, const void* const* vectors, const double* numbers, size_t count,
             ChainKernel chain = nullptr) const;

private:
  enum class Kind : uint8_t { Push, Binary, WithNumber, Unary, Reduce };

  struct Step {
    Kind kind;
    uint8_t level;  // where on the stack the first operand is, and the result goes
    uint32_t operand;
    union {
      BinaryKernel binary;
      NumberKernel withNumber;
      UnaryKernel unary;
      ReduceKernel reduce;
    };
  };

  // Null if the step does not fit.
  Step* addStep(Kind kind, size_t valuesTaken, size_t operand = 0);
  [[nodiscard]] bool reduces() const { return size_ > 0 && steps_[size_ - 1].kind == Kind::Reduce; }
  [[nodiscard]] bool areItems(const double* numbers) const;
  void runBlocks(void* out, double* lanes, const void* const* vectors, const double* numbers,
                 size_t count, ChainKernel chain) const;

  const Kernels* table_;
  Step steps_[maxSteps] = {};
  uint8_t size_ = 0;
  uint8_t operations_ = 0;
  uint8_t depth_ = 0;
  ItemType type_;
  Reduction reduction_ = Reduction::Sum;
  bool broken_ = false;
};

}  // namespace simd
