#include "runtime/library/vector/install.h"
#include "runtime/library/vector/vector.h"

namespace io {

static_assert(static_cast<int>(ItemType::Int8) == static_cast<int>(simd::ItemType::Int8));
static_assert(static_cast<int>(ItemType::Float64) == static_cast<int>(simd::ItemType::Float64));

Sequence* vectors::makeVectorLike(State& state, Sequence& receiver, size_t count) {
  return makeSequence(state, receiver.itemType, Encoding::Number, count);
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
  vectors::defineArithmetic(sequence);
  vectors::defineFunctions(sequence);
  vectors::defineReductions(sequence);
  vectors::defineMasks(sequence);
  vectors::defineFills(sequence);
  vectors::defineConversions(state, sequence);
  vectors::defineNpy(sequence);
}

}  // namespace io
