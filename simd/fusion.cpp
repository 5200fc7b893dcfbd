#include "simd/fusion.h"

#include <algorithm>
#include <cstring>

namespace simd {
namespace {

// Long enough to hide the call of a kernel, short enough that the blocks of all operands and
// intermediate results share the first-level cache.
constexpr size_t blockBytes = 2048;
static_assert(blockBytes / sizeof(double) % Totals::width == 0);

}  // namespace

FusedExpression::Step* FusedExpression::addStep(Kind kind, size_t valuesTaken, size_t operand) {
  broken_ = broken_ || !isFloat(type_) || reduces() || size_ == maxSteps || depth_ < valuesTaken ||
            depth_ - valuesTaken == maxDepth;
  if (broken_) return nullptr;
  Step& step = steps_[size_++];
  step.kind = kind;
  step.level = static_cast<uint8_t>(depth_ - valuesTaken);
  step.operand = static_cast<uint32_t>(operand);
  depth_ = step.level + 1;
  if (kind != Kind::Push) ++operations_;
  return &step;
}

void FusedExpression::pushVector(size_t vectorIndex) { addStep(Kind::Push, 0, vectorIndex); }

void FusedExpression::combine(BinaryOp op) {
  if (Step* step = addStep(Kind::Binary, 2)) step->binary = table_->binary[op][type_];
}

void FusedExpression::combineWithNumber(BinaryOp op, size_t numberIndex) {
  if (Step* step = addStep(Kind::WithNumber, 1, numberIndex))
    step->withNumber = table_->withNumber[op][type_];
}

void FusedExpression::apply(UnaryOp op) {
  if (Step* step = addStep(Kind::Unary, 1)) step->unary = table_->unary[op][type_];
}

void FusedExpression::reduce(Reduction reduction) {
  const bool takesTwo =
      depth_ > 1 && (reduction == Reduction::Dot || reduction == Reduction::SquaredDistance);
  reduction_ = reduction;
  // The operand says how far above the first value the second one is.
  if (Step* step = addStep(Kind::Reduce, takesTwo ? 2 : 1, takesTwo ? 1 : 0))
    step->reduce = table_->reduce[reduction][type_];
}

// A chain computes in the item type, which rounds as double does only for numbers of that type.
bool FusedExpression::areItems(const double* numbers) const {
  return type_ == ItemType::Float64 || std::all_of(steps_, steps_ + size_, [&](const Step& step) {
           return step.kind != Kind::WithNumber ||
                  static_cast<float>(numbers[step.operand]) == numbers[step.operand];
         });
}

double FusedExpression::run(void* out, const void* const* vectors, const double* numbers,
                            size_t count, ChainKernel chain) const {
  if (chain != nullptr && !areItems(numbers)) chain = nullptr;
  if (reduces()) {
    Totals totals(reduction_);
    runBlocks(nullptr, totals.lanes(), vectors, numbers, count, chain);
    return totals.finish();
  }
  if (size_ > 1) {
    runBlocks(out, nullptr, vectors, numbers, count, chain);
  } else if (count > 0) {
    std::memmove(out, vectors[steps_[0].operand], count * sizeOf(type_));
  }
  return 0;
}

void FusedExpression::runBlocks(void* out, double* lanes, const void* const* vectors,
                                const double* numbers, size_t count, ChainKernel chain) const {
  alignas(64) char buffers[maxDepth][blockBytes];
  const void* stack[maxDepth] = {};
  const int itemShift = type_ == ItemType::Float64 ? 3 : 2;
  const size_t end = count << itemShift;
  // A single operation has no intermediate result.
  const size_t stride = operations_ == 1 ? end : blockBytes;
  const Step* const last = steps_ + size_ - 1;

  for (size_t offset = 0; offset < end; offset += stride) {
    if (chain != nullptr && out != nullptr && end - offset >= chainGroupBytes) {
      const size_t whole = (end - offset) / chainGroupBytes * chainGroupBytes;
      offset += chain(static_cast<char*>(out) + offset, vectors, numbers, offset, whole);
      if (offset == end) break;
    }
    const size_t bytes = std::min(end - offset, stride);
    const size_t length = bytes >> itemShift;
    if (chain != nullptr && out == nullptr && bytes == blockBytes &&
        chain(buffers[0], vectors, numbers, offset, bytes) == bytes) {
      last->reduce(lanes, buffers[0], buffers[0], length);
      continue;
    }
    for (const Step* step = steps_; step <= last; ++step) {
      const void** values = stack + step->level;
      // Only the last step writes to `out`, when the block of every vector has been read.
      void* result = out && step == last ? static_cast<char*>(out) + offset : buffers[step->level];
      switch (step->kind) {
        case Kind::Push:
          *values = static_cast<const char*>(vectors[step->operand]) + offset;
          continue;
        case Kind::Binary: step->binary(result, values[0], values[1], length); break;
        case Kind::WithNumber:
          step->withNumber(result, *values, numbers[step->operand], length);
          break;
        case Kind::Unary: step->unary(result, *values, length); break;
        case Kind::Reduce: step->reduce(lanes, values[0], values[step->operand], length); break;
      }
      *values = result;
    }
  }
}

}  // namespace simd
