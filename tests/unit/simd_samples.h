// Awkward inputs for the SIMD tests, and a comparison that sees every bit.
#pragma once

#include <cstring>
#include <limits>
#include <vector>

#include "simd/kernels.h"
#include "simd/target.h"
#include "tests/unit/catch.h"

namespace simd::test {

// Every length up to this covers each mix of unrolled steps, whole vectors and a tail.
inline constexpr size_t longest = 130;

inline uint64_t scramble(uint64_t seed) {
  seed = (seed + 1) * 0x9e3779b97f4a7c15;
  seed = (seed ^ (seed >> 30)) * 0xbf58476d1ce4e5b9;
  return seed ^ (seed >> 29);
}

// Small whole numbers and halves, arbitrary bits, and the edges of the type.
template <class T>
T awkwardItem(uint64_t seed) {
  using Limits = std::numeric_limits<T>;
  const uint64_t bits = scramble(seed);
  const uint64_t choice = scramble(bits);
  if (choice % 4 < 2) return castItem<T>(static_cast<double>(bits % 25) / 2 - 6);
  if (choice % 4 == 2) {
    T item;
    std::memcpy(&item, &bits, sizeof item);
    return item;
  }
  const T edges[] = {Limits::max(),      Limits::lowest(),       Limits::min(),
                     Limits::infinity(), Limits::quiet_NaN(),    Limits::denorm_min(),
                     castItem<T>(-0.0),  castItem<T>(-HUGE_VAL), castItem<T>(0x1p31)};
  return edges[bits % std::size(edges)];
}

template <class T>
std::vector<T> awkwardItems(size_t count, uint64_t seed) {
  std::vector<T> items(count);
  for (size_t i = 0; i < count; ++i) items[i] = awkwardItem<T>(scramble(seed) + i);
  return items;
}

// Finite items whose sum depends on the order of the additions.
template <class T>
std::vector<T> ordinaryItems(size_t count, uint64_t seed) {
  std::vector<T> items(count);
  for (size_t i = 0; i < count; ++i)
    items[i] =
        castItem<T>(std::ldexp(scramble(scramble(seed) + i) % 1000003, i % 7 * -5 - 4) - 0.3);
  return items;
}

// Tells the zeros apart, but not one NaN from another.
template <class T>
bool same(T a, T b) {
  return (std::isnan(a) && std::isnan(b)) || (a == b && std::signbit(a) == std::signbit(b));
}

[[gnu::noinline]] inline void reportItem(size_t index, size_t count, double actual,
                                         double expected) {
  FAIL("item " << index << " of " << count << " is " << actual << ", not " << expected);
}

template <class T>
void requireSame(const std::vector<T>& actual, const std::vector<T>& expected) {
  REQUIRE(actual.size() == expected.size());
  for (size_t i = 0; i < actual.size(); ++i) {
    if (!same(actual[i], expected[i])) reportItem(i, actual.size(), actual[i], expected[i]);
  }
}

template <class Check>
void forEachTarget(Check check) {
  for (int i = 0; i <= static_cast<int>(bestTarget()); ++i) {
    INFO("target " << nameOf(static_cast<Target>(i)));
    check(kernelsOf(static_cast<Target>(i)));
  }
}

template <class Check>
void forEachType(Check check) {
  for (size_t i = 0; i < itemTypeCount; ++i) {
    INFO("item type " << i);
    withItemType(static_cast<ItemType>(i), check);
  }
}

// What an operation should give, written the plain way.
template <class T>
T expectedOf(BinaryOp op, T a, T b) {
  using Wrapping = std::conditional_t<std::is_integral_v<T>, uint64_t, T>;
  const auto left = castItem<Wrapping>(a);
  const auto right = castItem<Wrapping>(b);
  switch (op) {
    case BinaryOp::Add: return static_cast<T>(left + right);
    case BinaryOp::Subtract: return static_cast<T>(left - right);
    case BinaryOp::Multiply: return static_cast<T>(left * right);
    case BinaryOp::Divide:
      return static_cast<T>(std::is_signed_v<T> && b == static_cast<T>(-1) ? -left : a / b);
    case BinaryOp::Power:
      return castItem<T>(std::pow(static_cast<double>(a), static_cast<double>(b)));
    case BinaryOp::Min: return b < a || std::isnan(b) ? b : a;
    case BinaryOp::Max: return b > a || std::isnan(b) ? b : a;
    case BinaryOp::Less: return a < b;
    case BinaryOp::LessOrEqual: return a <= b;
    case BinaryOp::Greater: return a > b;
    case BinaryOp::GreaterOrEqual: return a >= b;
    case BinaryOp::Equal: return a == b;
    case BinaryOp::NotEqual: return a != b;
    case BinaryOp::LogicalAnd: return a != 0 && b != 0;
    case BinaryOp::LogicalOr: break;
  }
  return a != 0 || b != 0;
}

}  // namespace simd::test
