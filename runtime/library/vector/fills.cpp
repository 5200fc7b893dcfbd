// Slots that store into a sequence without regard to what it held.
#include <algorithm>
#include <numbers>

#include "runtime/library/vector/vector.h"

namespace io::vectors {
namespace {

void fillWith(Sequence& self, double value) {
  simd::fill(self.data, self.size, self.itemType, value);
}

void putGrowing(Sequence& self, size_t index, double value) {
  if (index >= self.size) self.resize(index + 1);
  self.put(index, value);
}

template <size_t index>
void defineCoordinate(Proto& sequence, const char* getter, const char* getterDoc,
                      const char* setter, const char* setterDoc) {
  sequence.define(getter, getterDoc, [](Sequence& self) {
    return index < self.size ? std::optional(self.at(index)) : std::nullopt;
  });
  sequence.define(setter, setterDoc,
                  [](Mutable self, double value) { putGrowing(*self, index, value); });
}

// SplitMix64. One fill takes only its seed from a Random: asking that for each item would cost far
// more than everything else that a program then does to the vector.
class Noise {
public:
  Noise(State& state, Value random) {
    if (random == state.nil) random = checked(send(state, state.lobby, "Random"));
    for (int half = 0; half < 2; ++half) {
      const Value value = checked(resolve(state, checked(send(state, random, "value"))));
      if (!value.isNumber()) fail("the value of a random generator must be a Number");
      counter_ = counter_ << 32 | simd::castItem<uint32_t>(value.number() * 0x1p32);
    }
  }

  // In [0, 1), with this many random bits.
  void fill(double* out, size_t count, int bits) {
    const double unit = std::ldexp(1.0, -bits);
    for (size_t i = 0; i < count; ++i) {
      uint64_t mixed = counter_ += 0x9e3779b97f4a7c15;
      mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
      mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
      out[i] =
          static_cast<double>(static_cast<int64_t>((mixed ^ (mixed >> 31)) >> (64 - bits))) * unit;
    }
  }

private:
  uint64_t counter_ = 0;
};

// Doubles on their way into a sequence, changed in place.
struct Batch {
  static constexpr size_t kCapacity = 512;
  static constexpr simd::ItemType kType = simd::ItemType::Float64;

  Batch& apply(simd::UnaryOp op) {
    simd::kernels().unary[op][kType](items, items, count);
    return *this;
  }
  Batch& combine(simd::BinaryOp op, double number) {
    simd::kernels().withNumber[op][kType](items, items, number, count);
    return *this;
  }
  Batch& multiplyBy(Batch other) {
    simd::kernels().binary[simd::BinaryOp::Multiply][kType](items, items, other.items, count);
    return *this;
  }

  double* items;
  size_t count;
};

// Stores offset + scale * draw. `draw` may use one item more than it is asked for.
template <class Draw>
void fillWithDraws(Sequence& self, double offset, double scale, Draw draw) {
  alignas(64) double items[Batch::kCapacity];
  const simd::ItemType type = self.itemType;
  for (size_t start = 0; start < self.size; start += Batch::kCapacity) {
    Batch batch{items, std::min(Batch::kCapacity, self.size - start)};
    draw(batch);
    batch.combine(simd::BinaryOp::Multiply, scale).combine(simd::BinaryOp::Add, offset);
    // Truncation would make 0 twice as likely as its neighbours.
    if (!simd::isFloat(type)) batch.apply(simd::UnaryOp::Floor);
    simd::kernels().convert[type][Batch::kType](self.data + start * sizeOf(self.itemType), items,
                                                batch.count);
  }
}

// Box and Muller's transform: a radius and an angle give two independent variates.
void drawGaussians(Noise& noise, Batch batch) {
  using simd::BinaryOp;
  using simd::UnaryOp;
  const size_t pairs = (batch.count + 1) / 2;
  alignas(64) double radiusItems[Batch::kCapacity / 2];
  Batch radii{radiusItems, pairs};
  noise.fill(radii.items, pairs, 53);
  radii.combine(BinaryOp::Add, 0x1p-53).apply(UnaryOp::Log);
  radii.combine(BinaryOp::Multiply, -2).apply(UnaryOp::Sqrt);

  Batch cosines{batch.items, pairs};
  Batch sines{batch.items + pairs, pairs};
  noise.fill(cosines.items, pairs, 53);
  cosines.combine(BinaryOp::Multiply, 2 * std::numbers::pi);
  std::copy_n(cosines.items, pairs, sines.items);
  cosines.apply(UnaryOp::Cos).multiplyBy(radii);
  sines.apply(UnaryOp::Sin).multiplyBy(radii);
}

void defineRandomFills(Proto& sequence) {
  using Optional = std::optional<double>;
  sequence.define(
      "randomFill([low, high[, random]])",
      "Fills with numbers spread evenly from low up to high, by default from 0 up to 1; a single "
      "bound is high. The seed comes from random, by default Random.",
      [](State& state, Mutable self, Optional first, Optional second, Resolved random) {
        Noise noise(state, random);
        const double low = second ? first.value_or(0) : 0;
        const double high = second.value_or(first.value_or(1));
        // With more bits, a float32 could round up to 1.
        const int bits = self->itemType == ItemType::Float32 ? 24 : 53;
        fillWithDraws(*self, low, high - low,
                      [&](Batch batch) { noise.fill(batch.items, batch.count, bits); });
      });
  sequence.define(
      "gaussianFill([mean, deviation[, random]])",
      "Fills with normally distributed numbers, by default of mean 0 and standard deviation 1. The "
      "seed comes from random, by default Random.",
      [](State& state, Mutable self, Optional mean, Optional deviation, Resolved random) {
        Noise noise(state, random);
        const double rounding = self->itemType < ItemType::Float32 ? 0.5 : 0;
        fillWithDraws(*self, mean.value_or(0) + rounding, deviation.value_or(1),
                      [&](Batch batch) { drawGaussians(noise, batch); });
      });
}

}  // namespace

void defineFills(Proto& sequence) {
  sequence.define("zero", "Sets every item to 0.", [](Mutable self) { fillWith(*self, 0); });
  sequence.define("setItemsToLong(number)", "Sets every item to the whole part of number.",
                  [](Mutable self, double number) { fillWith(*self, std::trunc(number) + 0.0); });
  sequence.define("setItemsToDouble(number)", "Sets every item to number.",
                  [](Mutable self, double number) { fillWith(*self, number); });
  sequence.define("rangeFill", "Sets each item to its index.", [](Mutable self) {
    simd::fillWithIndexes(self->data, self->size, self->itemType);
  });
  sequence.define("set(numbers...)",
                  "Stores the numbers from index 0 on, growing if need be. Later items stay.",
                  [](Invocation& call, Mutable self, Rest numbers) {
                    // A bad argument must leave the receiver as it was.
                    for (size_t i = 0; i < numbers.size(); ++i)
                      convert<double>(call, i, numbers[i]);
                    for (size_t i = 0; i < numbers.size(); ++i)
                      putGrowing(*self, i, convert<double>(call, i, numbers[i]));
                  });
  defineCoordinate<0>(sequence, "x", "Item 0, or nil.", "setX(number)", "Stores item 0.");
  defineCoordinate<1>(sequence, "y", "Item 1, or nil.", "setY(number)", "Stores item 1.");
  defineCoordinate<2>(sequence, "z", "Item 2, or nil.", "setZ(number)", "Stores item 2.");
  defineRandomFills(sequence);
}

}  // namespace io::vectors
