#include "runtime/library/vector/install.h"
#include "runtime/library/vector/vector.h"

namespace io {

static_assert(static_cast<int>(ItemType::Int8) == static_cast<int>(simd::ItemType::Int8));
static_assert(static_cast<int>(ItemType::Float64) == static_cast<int>(simd::ItemType::Float64));

const VectorOperation* vectorOperationOf(State& state, const Primitive& primitive) {
  for (const auto& [function, operation] : state.extension<vectors::Registry>().operations) {
    if (function == primitive.function) return &operation;
  }
  return nullptr;
}

Sequence* makeVectorLike(State& state, Sequence& receiver, size_t count) {
  return makeSequence(state, receiver.itemType, Encoding::Number, count);
}

void vectors::noteOperation(State& state, const Primitive& primitive, VectorOperation operation) {
  state.extension<Registry>().operations.emplace_back(primitive.function, operation);
}

Sequence* vectors::makeVector(State& state, ItemType type, size_t count) {
  Shape* shape = shapeForClonesOf(state, *state.extension<Registry>().vectorProto);
  return makeSequence(state, type, Encoding::Number, count, shape);
}

void installVector(State& state) {
  Sequence* vector = makeSequence(state, ItemType::Float32, Encoding::Number, 0);
  state.extension<vectors::Registry>().vectorProto = vector;
  setSlot(state, vector, "type", makeText(state, "Vector"));
  setSlot(state, state.protos.core, "Vector", vector);
  Proto(state, "Vector", *vector)
      .describe("An empty Sequence of float32 numbers. All its methods are those of Sequence.");

  Proto sequence(state, "Sequence");
  vectors::defineArithmetic(state, sequence);
  vectors::defineFunctions(state, sequence);
  vectors::defineReductions(state, sequence);
  vectors::defineMasks(sequence);
  vectors::defineFills(sequence);
  vectors::defineConversions(state, sequence);
  vectors::defineNpy(sequence);
}

}  // namespace io
