// Item-wise operations between a sequence and a Sequence or Number.
#include <algorithm>
#include <cstring>

#include "runtime/library/vector/vector.h"

namespace io::vectors {

using simd::BinaryOp;

Operand Operand::from(Invocation& call, size_t index, Value value) {
  value = checked(resolve(call.state, value));
  if (const auto* sequence = value.as<Sequence>()) return {sequence, 0};
  if (!value.isNumber() && value.as<NumberObject>() == nullptr)
    call.failArgument(index, "Sequence or Number", value);
  return {nullptr, convert<double>(call, index, value)};
}

void combineInto(Sequence& out, const Sequence& self, BinaryOp op, Operand operand) {
  const Sequence* other = operand.sequence;
  const bool done = other != nullptr ? simd::combine(op, out.data, spanOf(self), spanOf(*other))
                                     : simd::combine(op, out.data, spanOf(self), operand.number);
  if (!done) fail("integer division by zero");
  if (&out != &self && other != nullptr && other->size < self.size) {
    const size_t paired = other->size * sizeOf(self.itemType);
    std::memcpy(out.data + paired, self.data + paired, self.sizeInBytes() - paired);
  }
}

namespace {

constexpr bool needsNumberEncoding(BinaryOp op) { return op <= BinaryOp::Power; }
constexpr bool givesMask(BinaryOp op) { return op >= BinaryOp::Less && op <= BinaryOp::NotEqual; }

void requireNumberEncoding(const Sequence& self) {
  if (self.encoding != Encoding::Number)
    failAssertion("operation not valid on non-number encodings");
}

[[gnu::noinline]] void updateSlowly(Invocation& call, Sequence& self, BinaryOp op, Value argument) {
  if (needsNumberEncoding(op)) requireNumberEncoding(self);
  combineInto(self, self, op, Operand::from(call, 0, argument));
}

[[gnu::noinline]] Sequence* copySlowly(Invocation& call, Sequence& self, BinaryOp op,
                                       Value argument) {
  if (needsNumberEncoding(op)) requireNumberEncoding(self);
  const Operand operand = Operand::from(call, 0, argument);
  size_t count = self.size;
  // An item without a partner is neither true nor false, so a mask ends where the pairs do.
  if (givesMask(op) && operand.sequence != nullptr) count = std::min(count, operand.sequence->size);
  Sequence* result = makeVectorLike(call.state, self, count);
  Sequence paired = self;
  paired.size = count;
  combineInto(*result, paired, op, operand);
  return result;
}

// A short kernel takes about as long as the send, so the usual case goes straight to it.
inline bool fitsKernel(const Sequence& self, Value argument) {
  if (self.itemType < ItemType::Float32 || self.encoding != Encoding::Number) return false;
  if (argument.isNumber()) return true;
  const auto* other = argument.as<Sequence>();
  return other != nullptr && other->itemType == self.itemType && other->size >= self.size;
}

template <BinaryOp op>
inline void runKernel(char* out, const Sequence& self, Value argument) {
  const simd::Kernels& kernels = simd::kernels();
  const simd::ItemType type = self.itemType;
  if (argument.isNumber())
    return kernels.withNumber[op][type](out, self.data, argument.number(), self.size);
  kernels.binary[op][type](out, self.data, static_cast<Sequence*>(argument.object())->data,
                           self.size);
}

template <BinaryOp op>
void defineInPlace(Proto& sequence, const char* signature, const char* doc) {
  sequence
      .define(signature, doc,
              [](Invocation& call, Mutable self, Value argument) {
                if (!fitsKernel(*self, argument)) return updateSlowly(call, *self, op, argument);
                runKernel<op>(self->data, *self, argument);
              })
      .kernel({.form = VectorOperation::Form::InPlace, .binary = op});
}

template <BinaryOp op>
void defineCopying(Proto& sequence, const char* signature, const char* doc) {
  sequence
      .define(signature, doc,
              [](Invocation& call, Sequence& self, Value argument) {
                if (!fitsKernel(self, argument)) return copySlowly(call, self, op, argument);
                Sequence* result = makeVectorLike(call.state, self, self.size);
                runKernel<op>(result->data, self, argument);
                return result;
              })
      .kernel({.form = VectorOperation::Form::Copying, .binary = op});
}

void defineOperators(Proto& sequence) {
  defineCopying<BinaryOp::Add>(
      sequence, "+(operand)",
      "A copy with a Number added to every item, or a Sequence added item by item.");
  defineCopying<BinaryOp::Subtract>(sequence, "-(operand)",
                                    "A copy with a Number or the items of a Sequence subtracted.");
  defineCopying<BinaryOp::Multiply>(sequence, "*(operand)",
                                    "A copy multiplied by a Number or by the items of a Sequence.");
  defineCopying<BinaryOp::Divide>(sequence, "/(operand)",
                                  "A copy divided by a Number or by the items of a Sequence. "
                                  "Raises if an integer item meets 0.");
  defineCopying<BinaryOp::Power>(
      sequence, "**(operand)",
      "A copy raised to the power of a Number or of the items of a Sequence.");
  defineInPlace<BinaryOp::Add>(sequence, "+=(operand)", "Like +, in place. Returns self.");
  defineInPlace<BinaryOp::Subtract>(sequence, "-=(operand)", "Like -, in place. Returns self.");
  defineInPlace<BinaryOp::Multiply>(sequence, "*=(operand)", "Like *, in place. Returns self.");
  defineInPlace<BinaryOp::Divide>(sequence, "/=(operand)", "Like /, in place. Returns self.");
  defineInPlace<BinaryOp::Power>(sequence, "**=(operand)", "Like **, in place. Returns self.");
  defineInPlace<BinaryOp::Min>(
      sequence, "Min(operand)",
      "Lowers each item to a Number, or to its partner in a Sequence, if that is smaller.");
  defineInPlace<BinaryOp::Max>(
      sequence, "Max(operand)",
      "Raises each item to a Number, or to its partner in a Sequence, if that is larger.");
  defineInPlace<BinaryOp::LogicalAnd>(
      sequence, "logicalAnd(operand)",
      "Sets each item to 1 if neither it nor its partner is 0, else to 0.");
  defineInPlace<BinaryOp::LogicalOr>(
      sequence, "logicalOr(operand)",
      "Sets each item to 0 if both it and its partner are 0, else to 1.");
}

void defineComparisons(Proto& sequence) {
  defineCopying<BinaryOp::Less>(
      sequence, "lessThan(operand)",
      "A mask: 1 where the item is below a Number, or its partner in a Sequence, and 0 elsewhere.");
  defineCopying<BinaryOp::LessOrEqual>(sequence, "lessThanOrEqualTo(operand)",
                                       "A mask of the items that are at most the operand.");
  defineCopying<BinaryOp::Greater>(sequence, "greaterThan(operand)",
                                   "A mask of the items that are above the operand.");
  defineCopying<BinaryOp::GreaterOrEqual>(sequence, "greaterThanOrEqualTo(operand)",
                                          "A mask of the items that are at least the operand.");
  defineCopying<BinaryOp::Equal>(sequence, "equalTo(operand)",
                                 "A mask of the items that equal the operand. NaN equals nothing.");
  defineCopying<BinaryOp::NotEqual>(sequence, "notEqualTo(operand)",
                                    "A mask of the items that differ from the operand.");
}

template <BinaryOp op>
void defineOrder(Proto& sequence, const char* signature, const char* doc) {
  sequence.define(signature, doc, [](Sequence& self, Sequence& other) {
    if (self.encoding == Encoding::Number)
      return simd::holdsForEveryPair(op, spanOf(self), spanOf(other));
    const int order = compareSequences(self, other);
    if (order == 0) return op == BinaryOp::LessOrEqual || op == BinaryOp::GreaterOrEqual;
    return (order < 0) == (op == BinaryOp::Less || op == BinaryOp::LessOrEqual);
  });
}

template <simd::BitwiseOp op>
void defineBitwise(Proto& sequence, const char* signature, const char* doc) {
  sequence.define(signature, doc, [](Mutable self, Sequence& other) {
    const size_t bytes = std::min(self->sizeInBytes(), other.sizeInBytes());
    simd::kernels().bitwise[op](self->data, self->data, other.data, bytes);
  });
}

void addStretched(State& state, Sequence& self, Sequence& addend, int64_t offset, double xScale,
                  double yScale) {
  const Sequence& source = &addend == &self ? *immutableCopy(state, addend) : addend;
  for (auto i = static_cast<size_t>(std::max<int64_t>(offset, 0)); i < self.size; ++i) {
    const double from = std::floor(static_cast<double>(static_cast<int64_t>(i) - offset) / xScale);
    if (from >= 0 && from < static_cast<double>(source.size))
      self.put(i, self.at(i) + yScale * source.at(static_cast<size_t>(from)));
  }
}

}  // namespace

void defineArithmetic(Proto& sequence) {
  defineOperators(sequence);
  defineComparisons(sequence);

  sequence.define(
      "addEquals(operand[, offset, xScale, yScale])",
      "Like +=. The long form adds a Sequence from index offset on, stretched to xScale times its "
      "length and multiplied by yScale.",
      [](Invocation& call, Mutable self, Value operand, std::optional<Index> offset,
         std::optional<double> xScale, std::optional<double> yScale) {
        if (!offset && !xScale && !yScale) return updateSlowly(call, *self, BinaryOp::Add, operand);
        requireNumberEncoding(*self);
        addStretched(call.state, *self, convert<Sequence&>(call, 0, operand),
                     offset.value_or(Index{0}), xScale.value_or(1), yScale.value_or(1));
      });

  defineOrder<BinaryOp::Less>(sequence, "<(other)",
                              "For text, whether it comes before other in dictionary order. For "
                              "numbers, whether every item is below its partner.");
  defineOrder<BinaryOp::LessOrEqual>(sequence, "<=(other)", "Like <, but equality counts too.");
  defineOrder<BinaryOp::Greater>(sequence, ">(other)",
                                 "For text, whether it comes after other in dictionary order. For "
                                 "numbers, whether every item is above its partner.");
  defineOrder<BinaryOp::GreaterOrEqual>(sequence, ">=(other)", "Like >, but equality counts too.");

  defineBitwise<simd::BitwiseOp::And>(
      sequence, "bitwiseAnd(other)",
      "Clears the bits that are clear in other, as far as both have bytes.");
  defineBitwise<simd::BitwiseOp::Or>(
      sequence, "bitwiseOr(other)",
      "Sets the bits that are set in other, as far as both have bytes.");
  defineBitwise<simd::BitwiseOp::Xor>(
      sequence, "bitwiseXor(other)",
      "Flips the bits that are set in other, as far as both have bytes.");
  sequence.define("bitwiseNot", "Flips every bit.", [](Mutable self) {
    simd::kernels().bitwiseNot(self->data, self->data, self->sizeInBytes());
  });
}

}  // namespace io::vectors
