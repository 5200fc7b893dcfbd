// Slots that rework the items of a sequence in place.
#include "runtime/library/vector/vector.h"

namespace io::vectors {
namespace {

using simd::UnaryOp;

template <UnaryOp op>
void defineUnary(State& state, Proto& sequence, const char* name, const char* doc) {
  const Primitive& primitive = sequence.define(name, doc, [](Mutable self) {
    const simd::Span items = spanOf(*self);
    if (op == UnaryOp::Negate && simd::isUnsigned(items.type)) fail("cannot negate unsigned items");
    simd::apply(op, self->data, items);
  });
  noteOperation(state, primitive, {.form = VectorOperation::Form::Unary, .unary = op});
}

}  // namespace

void defineFunctions(State& state, Proto& sequence) {
  defineUnary<UnaryOp::Negate>(state, sequence, "negate",
                               "Flips the sign of each item. Raises if the items are unsigned.");
  defineUnary<UnaryOp::Abs>(state, sequence, "abs", "Drops the sign of each item.");
  defineUnary<UnaryOp::Square>(state, sequence, "square", "Multiplies each item by itself.");
  defineUnary<UnaryOp::Sqrt>(state, sequence, "sqrt", "Replaces each item by its square root.");
  defineUnary<UnaryOp::Floor>(state, sequence, "floor", "Rounds each item down.");
  defineUnary<UnaryOp::Ceil>(state, sequence, "ceil", "Rounds each item up.");
  defineUnary<UnaryOp::Round>(
      state, sequence, "round",
      "Rounds each item to the nearest whole number, halves away from zero.");
  defineUnary<UnaryOp::Exp>(state, sequence, "exp", "Replaces each item by e to its power.");
  defineUnary<UnaryOp::Log>(state, sequence, "log", "Replaces each item by its natural logarithm.");
  defineUnary<UnaryOp::Log10>(state, sequence, "log10",
                              "Replaces each item by its logarithm to base 10.");
  defineUnary<UnaryOp::Sin>(state, sequence, "sin", "Replaces each item, in radians, by its sine.");
  defineUnary<UnaryOp::Cos>(state, sequence, "cos",
                            "Replaces each item, in radians, by its cosine.");
  defineUnary<UnaryOp::Tan>(state, sequence, "tan",
                            "Replaces each item, in radians, by its tangent.");
  defineUnary<UnaryOp::Asin>(state, sequence, "asin", "Replaces each item by its arc sine.");
  defineUnary<UnaryOp::Acos>(state, sequence, "acos", "Replaces each item by its arc cosine.");
  defineUnary<UnaryOp::Atan>(state, sequence, "atan", "Replaces each item by its arc tangent.");
  defineUnary<UnaryOp::Sinh>(state, sequence, "sinh", "Replaces each item by its hyperbolic sine.");
  defineUnary<UnaryOp::Cosh>(state, sequence, "cosh",
                             "Replaces each item by its hyperbolic cosine.");
  defineUnary<UnaryOp::Tanh>(state, sequence, "tanh",
                             "Replaces each item by its hyperbolic tangent.");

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
