// Slots that sum up a sequence in one number.
#include "runtime/library/vector/vector.h"

namespace io::vectors {
namespace {

using simd::Reduction;
using Finish = VectorOperation::Finish;

template <Reduction reduction>
void defineReduction(Proto& sequence, const char* name, const char* doc) {
  sequence
      .define(name, doc,
              [](Sequence& self) {
                if (self.size == 0) return reduction == Reduction::Product ? 1.0 : 0.0;
                return simd::reduce(reduction, spanOf(self));
              })
      .kernel({.form = VectorOperation::Form::Reduction, .reduction = reduction});
}

template <Reduction reduction, Finish finish>
void defineAverage(Proto& sequence, const char* name, const char* doc) {
  sequence
      .define(name, doc,
              [](Sequence& self) {
                return finished(finish, simd::reduce(reduction, spanOf(self)), self.size);
              })
      .kernel({.form = VectorOperation::Form::Reduction, .reduction = reduction, .finish = finish});
}

std::optional<size_t> indexBy(const simd::ByType<simd::IndexKernel>& kernel, const Sequence& self) {
  if (self.size == 0) return std::nullopt;
  return kernel[self.itemType](self.data, self.size);
}

}  // namespace

void defineReductions(Proto& sequence) {
  defineReduction<Reduction::Sum>(sequence, "sum",
                                  "The sum of the items, computed in double precision.");
  defineReduction<Reduction::Product>(sequence, "product",
                                      "The product of the items; 1 if there are none.");
  defineReduction<Reduction::Min>(sequence, "min",
                                  "The smallest item; 0 if there are none, NaN if any is NaN.");
  defineReduction<Reduction::Max>(sequence, "max",
                                  "The largest item; 0 if there are none, NaN if any is NaN.");

  sequence
      .define("dotProduct(other)",
              "The sum of the products of paired items, over the shorter length.",
              [](Sequence& self, Sequence& other) {
                return simd::reduce(Reduction::Dot, spanOf(self), spanOf(other));
              })
      .kernel({.form = VectorOperation::Form::Reduction, .reduction = Reduction::Dot});

  sequence
      .define(
          "distanceTo(other)", "The Euclidean distance to other; 0 if the sizes differ.",
          [](Sequence& self, Sequence& other) {
            if (self.size != other.size) return 0.0;
            return std::sqrt(simd::reduce(Reduction::SquaredDistance, spanOf(self), spanOf(other)));
          })
      .kernel({.form = VectorOperation::Form::Reduction,
               .reduction = Reduction::SquaredDistance,
               .finish = Finish::Root});

  defineAverage<Reduction::Sum, Finish::Mean>(sequence, "mean",
                                              "The average of the items; NaN if there are none.");
  defineAverage<Reduction::Dot, Finish::Mean>(sequence, "meanSquare",
                                              "The average of the squares of the items.");
  defineAverage<Reduction::Dot, Finish::RootOfMean>(sequence, "rootMeanSquare",
                                                    "The square root of meanSquare.");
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
