// Kernels that turn a span into one number. See Totals for the order that they keep.
#pragma once

#include <limits>

#include "simd/highway/loops.h"

HWY_BEFORE_NAMESPACE();
namespace simd::IO_SIMD_TARGET {

// Serves vectors and plain doubles alike.
template <Reduction reduction, class V>
HWY_INLINE V accumulate(V total, V a, V b) {
  if constexpr (reduction == Reduction::Sum) {
    return total + a;
  } else if constexpr (reduction == Reduction::Product) {
    return total * a;
  } else if constexpr (reduction == Reduction::Dot) {
    return total + a * b;
  } else {
    return total + (a - b) * (a - b);
  }
}

template <Reduction reduction, class T>
void totalKernel(double* lanes, const void* first, const void* second, size_t count) {
  constexpr bool readsTwo = reduction >= Reduction::Dot;
  constexpr size_t step = lanesOf<double>;
  constexpr size_t vectors = Totals::width / step;
  const Tag<double> d;
  const hn::Rebind<T, Tag<double>> items;
  const T* a = static_cast<const T*>(first);
  const T* b = static_cast<const T*>(readsTwo ? second : first);

  size_t i = 0;
  if (count >= Totals::width) {
    hn::Vec<Tag<double>> totals[vectors];
#pragma GCC unroll 8
    for (size_t k = 0; k < vectors; ++k) totals[k] = hn::Load(d, lanes + k * step);
    for (; i + Totals::width <= count; i += Totals::width) {
#pragma GCC unroll 8
      for (size_t k = 0; k < vectors; ++k) {
        totals[k] = accumulate<reduction>(totals[k], widen(hn::LoadU(items, a + i + k * step)),
                                          widen(hn::LoadU(items, b + i + k * step)));
      }
    }
#pragma GCC unroll 8
    for (size_t k = 0; k < vectors; ++k) hn::Store(totals[k], d, lanes + k * step);
  }
  for (; i < count; ++i, ++lanes) *lanes = accumulate<reduction, double>(*lanes, a[i], b[i]);
}

template <Reduction reduction, class T>
HWY_INLINE T moreExtreme(T best, T item) {
  const bool wins = reduction == Reduction::Min ? item < best : item > best;
  return wins || item != item ? item : best;  // NOLINT(misc-redundant-expression): finds NaN
}

template <Reduction reduction, class V>
HWY_INLINE V moreExtremeLanes(V a, V b) {
  return reduction == Reduction::Min ? hn::Min(a, b) : hn::Max(a, b);
}

// `count` is not 0.
template <Reduction reduction, class T>
[[gnu::noinline]] T extremeOf(const T* items, size_t count) {
  constexpr size_t lanes = lanesOf<T>;
  const Tag<T> d;
  T best = items[0];
  if (count < 2 * lanes) {
    for (size_t i = 1; i < count; ++i) best = moreExtreme<reduction>(best, items[i]);
    return best;
  }
  auto even = hn::Set(d, best);
  auto odd = even;
  [[maybe_unused]] auto ordered = hn::Eq(even, even);
  for (size_t i = 0; i < count; i += 2 * lanes) {
    // Seeing an item twice does no harm, so the last step overlaps the one before.
    const T* pair = items + HWY_MIN(i, count - 2 * lanes);
    const auto first = hn::LoadU(d, pair);
    const auto second = hn::LoadU(d, pair + lanes);
    even = moreExtremeLanes<reduction>(even, first);
    odd = moreExtremeLanes<reduction>(odd, second);
    if constexpr (std::is_floating_point_v<T>)
      ordered = hn::And(ordered, hn::And(hn::Eq(first, first), hn::Eq(second, second)));
  }
  if constexpr (std::is_floating_point_v<T>) {
    if (!hn::AllTrue(d, ordered)) return std::numeric_limits<T>::quiet_NaN();
  }
  HWY_ALIGN T candidates[lanes];
  hn::Store(moreExtremeLanes<reduction>(even, odd), d, candidates);
  for (const T candidate : candidates) best = moreExtreme<reduction>(best, candidate);
  return best;
}

template <Reduction reduction, class T>
void extremeKernel(double* lanes, const void* a, const void*, size_t count) {
  if (count == 0) return;
  const T extreme = extremeOf<reduction>(static_cast<const T*>(a), count);
  *lanes = moreExtreme<reduction>(*lanes, static_cast<double>(extreme));
}

template <class T>
bool isNaN(T item) {
  return item != item;  // NOLINT(misc-redundant-expression)
}

// The first item that equals `wanted` or is NaN. There is one.
template <class T>
[[gnu::noinline]] size_t indexOf(T wanted, const T* items, size_t count) {
  const Tag<T> d;
  size_t i = 0;
  for (; i + lanesOf<T> <= count; i += lanesOf<T>) {
    const auto v = hn::LoadU(d, items + i);
    if (!hn::AllTrue(d, hn::AndNot(hn::Eq(v, hn::Set(d, wanted)), hn::Eq(v, v)))) break;
  }
  while (items[i] != wanted && !isNaN(items[i])) ++i;
  return i;
}

template <Reduction reduction, class T>
size_t indexKernel(const void* a, size_t count) {
  const T* items = static_cast<const T*>(a);
  // Only the block with the extreme is read a second time. Each block ends in a slow fold of
  // the lanes, so a long span gets long blocks.
  constexpr size_t shortest = 8192 / sizeof(T);
  const size_t blockItems = shortest * (1 + count / (16 * shortest));
  size_t bestStart = 0;
  T best = items[0];
  for (size_t start = 0; start < count && !isNaN(best); start += blockItems) {
    const T extreme = extremeOf<reduction>(items + start, HWY_MIN(blockItems, count - start));
    if (isNaN(extreme) || (reduction == Reduction::Min ? extreme < best : extreme > best)) {
      best = extreme;
      bestStart = start;
    }
  }
  return bestStart + indexOf(best, items + bestStart, count - bestStart);
}

}  // namespace simd::IO_SIMD_TARGET
HWY_AFTER_NAMESPACE();
