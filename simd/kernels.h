// The kernels of one SIMD target, as plain function pointers chosen by operation and item type.
//
// Every kernel takes any count and any alignment (64 bytes is fastest) and touches nothing past
// `count` items. `out` may be the same as an input but must not otherwise overlap one. An item's
// result never depends on its position or its neighbours, so a span can be processed in pieces.
//
// Both float types have every arithmetic kernel. An integer entry is null where the work is done
// through another type; operations.h handles those, and mixed types.
#pragma once

#include "simd/item_type.h"

namespace simd {

// Min and Max give NaN if either item is NaN. From Less on, the result is 1 or 0 in the item type.
enum class BinaryOp : uint8_t {
  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
  Min,
  Max,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Equal,
  NotEqual,
  LogicalAnd,
  LogicalOr,
};
inline constexpr size_t binaryOpCount = static_cast<size_t>(BinaryOp::LogicalOr) + 1;

// Round takes halves away from zero. From Exp on, the error is at most 4 ULPs.
enum class UnaryOp : uint8_t {
  Negate,
  Abs,
  Square,
  Sqrt,
  Floor,
  Ceil,
  Round,
  Exp,
  Log,
  Log10,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Sinh,
  Cosh,
  Tanh,
};
inline constexpr size_t unaryOpCount = static_cast<size_t>(UnaryOp::Tanh) + 1;

enum class BitwiseOp : uint8_t { And, Or, Xor };
inline constexpr size_t bitwiseOpCount = 3;

// Dot and SquaredDistance read two spans. Min and Max give NaN if any item is NaN.
enum class Reduction : uint8_t { Sum, Product, Dot, SquaredDistance, Min, Max };
inline constexpr size_t reductionCount = static_cast<size_t>(Reduction::Max) + 1;

// A reduction under way. Item i is accumulated, in double, into lane i % width, and the lanes are
// then folded in halves. That order is the same on every target, and for a span fed in pieces as
// long as each piece but the last is a multiple of `width` items.
class Totals {
public:
  static constexpr size_t width = 32;

  explicit Totals(Reduction reduction);
  double* lanes() { return lanes_; }
  // Call once. With no items, Min is infinity and Max is minus infinity.
  double finish();

private:
  alignas(64) double lanes_[width];
  Reduction reduction_;
};

using BinaryKernel = void (*)(void* out, const void* a, const void* b, size_t count);
// Gives what computing in double and rounding once to the item type gives.
using NumberKernel = void (*)(void* out, const void* a, double b, size_t count);
using UnaryKernel = void (*)(void* out, const void* a, size_t count);
// `lanes` comes from Totals. A reduction of one span ignores `b`.
using ReduceKernel = void (*)(double* lanes, const void* a, const void* b, size_t count);
// The index of the first extreme item, or of the first NaN. `count` is not 0.
using IndexKernel = size_t (*)(const void* a, size_t count);
// Copies the items whose mask is not 0 and returns their number. May write all of `count` items.
using CompressKernel = size_t (*)(void* out, const void* a, const void* mask, size_t count);
using FillKernel = void (*)(void* out, const void* item, size_t count);
using SortKernel = void (*)(void* keys, size_t count);

// An array indexed by an enum.
template <class Key, class Entry, size_t size>
struct Table {
  Entry entries[size];

  Entry& operator[](Key key) { return entries[static_cast<size_t>(key)]; }
  const Entry& operator[](Key key) const { return entries[static_cast<size_t>(key)]; }
};

template <class Entry>
using ByType = Table<ItemType, Entry, itemTypeCount>;

struct Kernels {
  Table<BinaryOp, ByType<BinaryKernel>, binaryOpCount> binary;
  Table<BinaryOp, ByType<NumberKernel>, binaryOpCount> withNumber;  // floats only
  Table<UnaryOp, ByType<UnaryKernel>, unaryOpCount> unary;
  Table<Reduction, ByType<ReduceKernel>, reductionCount> reduce;
  Table<BitwiseOp, BinaryKernel, bitwiseOpCount> bitwise;  // counts bytes
  UnaryKernel bitwiseNot;                                  // counts bytes
  ByType<ByType<UnaryKernel>> convert;  // [to][from], as castItem; the spans must not overlap
  ByType<IndexKernel> indexOfMin;
  ByType<IndexKernel> indexOfMax;
  // These three only move bits, so they are indexed by bitsOf(type), which is the mask's type too.
  ByType<FillKernel> fill;
  ByType<CompressKernel> compress;
  ByType<BinaryKernel> blend;  // out[i] = a[i] where b[i] is not 0
  ByType<SortKernel> sort;     // Int32 and Int64 only
  // Maps 32- and 64-bit items to signed integers of the same order, and back again.
  ByType<UnaryKernel> sortKeys;
};

Kernels kernelsOfBestTarget();

// The kernels for this CPU. They are looked up on first use, so start-up pays nothing.
inline const Kernels& kernels() {
  static const Kernels best = kernelsOfBestTarget();
  return best;
}

}  // namespace simd
