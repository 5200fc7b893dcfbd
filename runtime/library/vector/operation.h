// Tells compiled code which kernel stands behind a Sequence primitive.
//
// When the receiver and a Sequence operand have the same float type and the number encoding, such
// a primitive does nothing but run its kernel, so it may be replaced by the kernel or fused.
#pragma once

#include <cmath>

#include "runtime/core/sequence.h"
#include "runtime/eval/primitive.h"
#include "simd/kernels.h"

namespace io {

struct VectorOperation {
  enum class Form : uint8_t {
    Copying,     // `binary`, with a Sequence or a Number, into makeVectorLike(receiver)
    InPlace,     // `binary`, with a Sequence or a Number, into the mutable receiver
    Unary,       // `unary`, into the mutable receiver
    Reduction,   // `reduction`, as a Number, if the receiver has items and a partner is as long
    Conversion,  // of the mutable receiver, to the item type that the argument names
  };
  // What is then done with a reduction's total.
  enum class Finish : uint8_t { Nothing, Root, Mean, RootOfMean };

  Form form = Form::Copying;
  simd::BinaryOp binary{};
  simd::UnaryOp unary{};
  simd::Reduction reduction{};
  Finish finish{};
};

inline double finished(VectorOperation::Finish finish, double total, size_t count) {
  using enum VectorOperation::Finish;
  if (finish == Mean || finish == RootOfMean) total /= static_cast<double>(count);
  return finish == Root || finish == RootOfMean ? std::sqrt(total) : total;
}

// Null for any other primitive.
const VectorOperation* vectorOperationOf(State& state, const Primitive& primitive);

// What `+` answers: a new Sequence of the receiver's item type, with items not yet initialised.
Sequence* makeVectorLike(State& state, Sequence& receiver, size_t count);

}  // namespace io
