// Slots that rework the items of a sequence in place.
#include "runtime/library/vector/vector.h"

namespace io::vectors {
namespace {

using simd::UnaryOp;

template <UnaryOp op>
void defineUnary(Proto& sequence, const char* name, const char* doc) {
  sequence
      .define(name, doc,
              [](Mutable self) {
                const simd::Span items = spanOf(*self);
                if (op == UnaryOp::Negate && simd::isUnsigned(items.type))
                  fail("cannot negate unsigned items");
                simd::apply(op, self->data, items);
              })
      .kernel({.form = VectorOperation::Form::Unary, .unary = op});
}

}  // namespace

void defineFunctions(Proto& sequence) {
  defineUnary<UnaryOp::Negate>(sequence, "negate",
                               "Flips the sign of each item. Raises if the items are unsigned.");
  defineUnary<UnaryOp::Abs>(sequence, "abs", "Drops the sign of each item.");
  defineUnary<UnaryOp::Square>(sequence, "square", "Multiplies each item by itself.");
  defineUnary<UnaryOp::Sqrt>(sequence, "sqrt", "Replaces each item by its square root.");
  defineUnary<UnaryOp::Floor>(sequence, "floor", "Rounds each item down.");
  defineUnary<UnaryOp::Ceil>(sequence, "ceil", "Rounds each item up.");
  defineUnary<UnaryOp::Round>(
      sequence, "round", "Rounds each item to the nearest whole number, halves away from zero.");
  defineUnary<UnaryOp::Exp>(sequence, "exp", "Replaces each item by e to its power.");
  defineUnary<UnaryOp::Log>(sequence, "log", "Replaces each item by its natural logarithm.");
  defineUnary<UnaryOp::Log10>(sequence, "log10", "Replaces each item by its logarithm to base 10.");
  defineUnary<UnaryOp::Sin>(sequence, "sin", "Replaces each item, in radians, by its sine.");
  defineUnary<UnaryOp::Cos>(sequence, "cos", "Replaces each item, in radians, by its cosine.");
  defineUnary<UnaryOp::Tan>(sequence, "tan", "Replaces each item, in radians, by its tangent.");
  defineUnary<UnaryOp::Asin>(sequence, "asin", "Replaces each item by its arc sine.");
  defineUnary<UnaryOp::Acos>(sequence, "acos", "Replaces each item by its arc cosine.");
  defineUnary<UnaryOp::Atan>(sequence, "atan", "Replaces each item by its arc tangent.");
  defineUnary<UnaryOp::Sinh>(sequence, "sinh", "Replaces each item by its hyperbolic sine.");
  defineUnary<UnaryOp::Cosh>(sequence, "cosh", "Replaces each item by its hyperbolic cosine.");
  defineUnary<UnaryOp::Tanh>(sequence, "tanh", "Replaces each item by its hyperbolic tangent.");

  sequence.define("normalize", "Divides the items by their Euclidean length.", [](Mutable self) {
    const double squares = simd::reduce(simd::Reduction::Dot, spanOf(*self));
    combineInto(*self, *self, simd::BinaryOp::Divide, {nullptr, std::sqrt(squares)});
  });
  sequence.define("clamp(low, high)",
                  "Raises the items below low to low, and lowers those above high to high.",
                  [](Mutable self, double low, double high) {
                    if (!(low <= high))
                      fail("clamp needs a low bound that is at most the high one");
                    simd::clamp(self->data, spanOf(*self), low, high);
                  });
  sequence.define("cumulativeSum", "Replaces each item by the sum of all up to and including it.",
                  [](Mutable self) { simd::cumulativeSum(self->data, spanOf(*self)); });
  sequence.define("sort", "Puts the items in ascending order, NaNs last.",
                  [](Mutable self) { simd::sort(self->data, self->size, self->itemType); });
}

}  // namespace io::vectors
