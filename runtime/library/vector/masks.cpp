// Picking items with a mask: a sequence of any item type that is not 0 where it picks.
#include <algorithm>

#include "runtime/library/vector/vector.h"

namespace io::vectors {
namespace {

simd::Span maskFor(const Sequence& self, const Sequence& mask) {
  return spanOf(mask).slice(0, std::min(self.size, mask.size));
}

}  // namespace

void defineMasks(Proto& sequence) {
  sequence.define("selectByMask(mask)", "A new sequence of the items at which mask is not 0.",
                  [](State& state, Sequence& self, Sequence& mask) {
                    const simd::Span picks = maskFor(self, mask);
                    Sequence* result = makeVectorLike(state, self, simd::countPicked(picks));
                    result->encoding = self.encoding;
                    simd::copyPicked(result->data, spanOf(self), picks);
                    return result;
                  });
  sequence.define(
      "replaceByMask(mask, operand)",
      "Where mask is not 0, stores a Number, or the item that a Sequence has at the same index.",
      [](Invocation& call, Mutable self, Sequence& mask, Value argument) {
        const Operand operand = Operand::from(call, 1, argument);
        const simd::ItemType type = self->itemType;
        if (operand.sequence != nullptr) {
          simd::replacePicked(self->data, type, maskFor(*self, mask), spanOf(*operand.sequence));
        } else {
          simd::replacePicked(self->data, type, maskFor(*self, mask), operand.number);
        }
      });
}

}  // namespace io::vectors
