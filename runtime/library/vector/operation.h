// Tells compiled code which kernel stands behind a Sequence primitive.
//
// When the receiver and a Sequence operand have the same float type and the number encoding, such
// a primitive does nothing but run its kernel, so it may be replaced by the kernel or fused.
#pragma once

#include "runtime/core/sequence.h"
#include "runtime/eval/primitive.h"
#include "simd/kernels.h"

namespace io {

struct VectorOperation {
  enum class Form : uint8_t {
    Copying,    // `binary`, with a Sequence or a Number, into makeVectorLike(receiver)
    InPlace,    // `binary`, with a Sequence or a Number, into the mutable receiver
    Unary,      // `unary`, into the mutable receiver
    Reduction,  // `reduction`, as a Number; Dot takes a Sequence. Only if the receiver has items
  };

  Form form = Form::Copying;
  simd::BinaryOp binary{};
  simd::UnaryOp unary{};
  simd::Reduction reduction{};
};

// Null for any other primitive.
const VectorOperation* vectorOperationOf(State& state, const Primitive& primitive);

// What `+` answers: a new Sequence of the receiver's item type, with items not yet initialised.
Sequence* makeVectorLike(State& state, Sequence& receiver, size_t count);

}  // namespace io
