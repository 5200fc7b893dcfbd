// Operations on spans of any item types, built from the kernels of the best target.
//
// A result has the type of the first operand. Where no kernel fits, blocks of both operands are
// converted to a type in which one does, and the result is converted back as castItem would.
// `out` may be the same as an operand, but must not otherwise overlap one.
#pragma once

#include "simd/kernels.h"

namespace simd {

struct Span {
  const void* items;
  size_t count;
  ItemType type;

  [[nodiscard]] Span slice(size_t start, size_t length) const {
    return {static_cast<const char*>(items) + start * sizeOf(type), length, type};
  }
};

// Two spans pair up over the shorter length, and only that many results are written. These return
// false, having written nothing, if an integer would be divided by zero.
[[nodiscard]] bool combine(BinaryOp op, void* out, Span a, Span b);
[[nodiscard]] bool combine(BinaryOp op, void* out, Span a, double b);
void apply(UnaryOp op, void* out, Span a);
void clamp(void* out, Span a, double low, double high);
// Floats are summed in double, from left to right; integers wrap.
void cumulativeSum(void* out, Span a);

double reduce(Reduction reduction, Span a);
double reduce(Reduction reduction, Span a, Span b);
bool holdsForEveryPair(BinaryOp comparison, Span a, Span b);

void fill(void* out, size_t count, ItemType type, double value);
void fillWithIndexes(void* out, size_t count, ItemType type);

// A mask of any type picks the items at which it is not 0, and none past its end.
size_t countPicked(Span mask);
// `out` has room for the picked items, and is not an operand.
void copyPicked(void* out, Span a, Span mask);
// Overwrites the picked items of `out`, which holds at least as many items as `mask`.
void replacePicked(void* out, ItemType type, Span mask, Span replacements);
void replacePicked(void* out, ItemType type, Span mask, double replacement);

// Ascending, with -0 before 0 and NaNs last.
void sort(void* items, size_t count, ItemType type);

}  // namespace simd
