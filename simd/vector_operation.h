// Which kernel stands behind an operation on whole vectors, so that a compiler can call or fuse it.
//
// It holds when all vectors involved have the same float type and the same size.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "simd/kernels.h"

namespace simd {

struct VectorOperation {
  enum class Form : uint8_t {
    Copying,     // `binary`, with a vector or a number, into a new vector
    InPlace,     // the same, into the receiver
    Unary,       // `unary`, into the receiver
    Reduction,   // `reduction`, as a number, if the receiver has items
    Conversion,  // of the receiver, to the item type that the argument names
  };
  // What is then done with a reduction's total.
  enum class Finish : uint8_t { Nothing, Root, Mean, RootOfMean };

  Form form = Form::Copying;
  BinaryOp binary{};
  UnaryOp unary{};
  Reduction reduction{};
  Finish finish{};
};

inline double finished(VectorOperation::Finish finish, double total, size_t count) {
  using enum VectorOperation::Finish;
  if (finish == Mean || finish == RootOfMean) total /= static_cast<double>(count);
  return finish == Root || finish == RootOfMean ? std::sqrt(total) : total;
}

}  // namespace simd
