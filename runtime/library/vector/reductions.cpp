// Slots that sum up a sequence in one number.
#include "runtime/library/vector/vector.h"

namespace io::vectors {
namespace {

using simd::Reduction;

template <Reduction reduction>
void defineReduction(State& state, Proto& sequence, const char* name, const char* doc) {
  const Primitive& primitive = sequence.define(name, doc, [](Sequence& self) {
    if (self.size == 0) return reduction == Reduction::Product ? 1.0 : 0.0;
    return simd::reduce(reduction, spanOf(self));
  });
  noteOperation(state, primitive,
                {.form = VectorOperation::Form::Reduction, .reduction = reduction});
}

double averageOf(Reduction reduction, const Sequence& self) {
  return simd::reduce(reduction, spanOf(self)) / static_cast<double>(self.size);
}

std::optional<size_t> indexBy(const simd::ByType<simd::IndexKernel>& kernel, const Sequence& self) {
  if (self.size == 0) return std::nullopt;
  return kernel[self.itemType](self.data, self.size);
}

}  // namespace

void defineReductions(State& state, Proto& sequence) {
  defineReduction<Reduction::Sum>(state, sequence, "sum",
                                  "The sum of the items, computed in double precision.");
  defineReduction<Reduction::Product>(state, sequence, "product",
                                      "The product of the items; 1 if there are none.");
  defineReduction<Reduction::Min>(state, sequence, "min",
                                  "The smallest item; 0 if there are none, NaN if any is NaN.");
  defineReduction<Reduction::Max>(state, sequence, "max",
                                  "The largest item; 0 if there are none, NaN if any is NaN.");

  const Primitive& dotProduct = sequence.define(
      "dotProduct(other)", "The sum of the products of paired items, over the shorter length.",
      [](Sequence& self, Sequence& other) {
        return simd::reduce(Reduction::Dot, spanOf(self), spanOf(other));
      });
  noteOperation(state, dotProduct,
                {.form = VectorOperation::Form::Reduction, .reduction = Reduction::Dot});

  sequence.define(
      "distanceTo(other)", "The Euclidean distance to other; 0 if the sizes differ.",
      [](Sequence& self, Sequence& other) {
        if (self.size != other.size) return 0.0;
        return std::sqrt(simd::reduce(Reduction::SquaredDistance, spanOf(self), spanOf(other)));
      });
  sequence.define("mean", "The average of the items; NaN if there are none.",
                  [](Sequence& self) { return averageOf(Reduction::Sum, self); });
  sequence.define("meanSquare", "The average of the squares of the items.",
                  [](Sequence& self) { return averageOf(Reduction::Dot, self); });
  sequence.define("rootMeanSquare", "The square root of meanSquare.",
                  [](Sequence& self) { return std::sqrt(averageOf(Reduction::Dot, self)); });
  sequence.define("isZero", "Whether every item is 0.",
                  [](Sequence& self) { return simd::countPicked(spanOf(self)) == 0; });
  sequence.define("indexOfMin",
                  "The index of the first smallest item, or of the first NaN; nil if empty.",
                  [](Sequence& self) { return indexBy(simd::kernels().indexOfMin, self); });
  sequence.define("indexOfMax",
                  "The index of the first largest item, or of the first NaN; nil if empty.",
                  [](Sequence& self) { return indexBy(simd::kernels().indexOfMax, self); });
}

}  // namespace io::vectors
