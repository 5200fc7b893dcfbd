// What the files of this folder share.
#pragma once

#include "runtime/eval/proto.h"
#include "simd/operations.h"
#include "simd/vector_operation.h"

namespace io::vectors {

using simd::VectorOperation;

// One for each state.
struct Registry {
  Object* vectorProto = nullptr;
};

// What `+` answers: a new Sequence of the receiver's item type, with items not yet initialised.
Sequence* makeVectorLike(State& state, Sequence& receiver, size_t count);

// A clone of Vector, with items not yet initialised.
Sequence* makeVector(State& state, ItemType type, size_t count);

// Stale once Io code has run, as it does while an argument waits for a future.
inline simd::Span spanOf(const Sequence& sequence) {
  return {sequence.data, sequence.size, sequence.itemType};
}

// An argument that may be a Sequence or a Number.
struct Operand {
  static Operand from(Invocation& call, size_t index, Value value);

  const Sequence* sequence;  // null for a Number
  double number;
};

// Writes `self op operand` to all of `out`, which is self or has its size and item type.
void combineInto(Sequence& out, const Sequence& self, simd::BinaryOp op, Operand operand);

void defineArithmetic(Proto& sequence);
void defineFunctions(Proto& sequence);
void defineReductions(Proto& sequence);
void defineMasks(Proto& sequence);
void defineFills(Proto& sequence);
void defineConversions(State& state, Proto& sequence);
void defineNpy(Proto& sequence);

}  // namespace io::vectors
