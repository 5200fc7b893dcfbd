// Sorts signed integers. sort.cpp, a level up, maps every other item type onto these.
#pragma once

#include <algorithm>

#include "simd/highway/loops.h"

// VQSort takes seconds to compile for each target, and gains little on narrow vectors; AVX-512
// borrows it from AVX2. Its inner interface, the only one that needs no library, is not stable.
#define IO_USES_VQSORT \
  (HWY_TARGET == HWY_AVX2 && HWY_MAJOR == 1 && HWY_MINOR == 0 && HWY_PATCH <= 3)

#if IO_USES_VQSORT
#include <hwy/contrib/sort/traits-inl.h>
#include <hwy/contrib/sort/vqsort-inl.h>

// Seeds the choice of pivots; libhwy_contrib would supply it. A fixed seed is safe, since VQSort
// turns to heapsort when its pivots keep failing.
[[gnu::weak]] void hwy::Sorter::Fill24Bytes(const void*, size_t count, void* bytes) {  // NOLINT
  const uint64_t seed[3] = {0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, count};
  std::memcpy(bytes, seed, sizeof seed);
}
#endif

HWY_BEFORE_NAMESPACE();
namespace simd::IO_SIMD_TARGET {

struct FloatKey {
  template <class D, class V>
  static HWY_INLINE V of(D d, V bits) {
    return hn::Xor(
        bits, hn::And(hn::BroadcastSignBit(bits), hn::Set(d, hwy::LimitsMax<hn::TFromD<D>>())));
  }
};

struct UnsignedKey {
  template <class D, class V>
  static HWY_INLINE V of(D d, V bits) {
    return hn::Xor(bits, hn::Set(d, hwy::LimitsMin<hn::TFromD<D>>()));
  }
};

template <class T>
void sortKernel(void* items, size_t count) {
  T* keys = static_cast<T*>(items);
#if IO_USES_VQSORT
  using namespace hn::detail;
  // On targets of fixed width, Sort keeps its buffer on the stack and ignores the last argument.
  hn::Sort(Tag<T>(), SharedTraits<TraitsLane<OrderAscending<T>>>(), keys, count, keys + count);
#else
  std::sort(keys, keys + count);
#endif
}

}  // namespace simd::IO_SIMD_TARGET
HWY_AFTER_NAMESPACE();
