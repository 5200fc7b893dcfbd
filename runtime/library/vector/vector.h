// What the files of this folder share.
#pragma once

#include "runtime/eval/proto.h"
#include "runtime/library/vector/operation.h"
#include "simd/operations.h"

namespace io::vectors {

// One for each state.
struct Registry {
  Object* vectorProto = nullptr;
  GcVector<std::pair<Primitive::Function, VectorOperation>> operations;
};

void noteOperation(State& state, const Primitive& primitive, VectorOperation operation);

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

void defineArithmetic(State& state, Proto& sequence);
void defineFunctions(State& state, Proto& sequence);
void defineReductions(State& state, Proto& sequence);
void defineMasks(Proto& sequence);
void defineFills(Proto& sequence);
void defineConversions(State& state, Proto& sequence);
void defineNpy(Proto& sequence);

}  // namespace io::vectors
