// Kernels that move items: conversions, fills and selection by a mask.
#pragma once

#include "simd/highway/arithmetic.h"

HWY_BEFORE_NAMESPACE();
namespace simd::IO_SIMD_TARGET {

// Highway 1.0.3 converts only a few of the hundred pairs of types, and saturates where Io wraps.
// A loop of this fixed length is one that the compiler turns into the target's instructions.
inline constexpr size_t conversionRun = 64;

template <class From>
[[gnu::noinline]] bool runFitsInt32(const From* items) {
  const Tag<From> d;
  auto fits = hn::FirstN(d, lanesOf<From>);
  for (size_t i = 0; i < conversionRun; i += lanesOf<From>)
    fits = hn::And(fits, hn::Lt(hn::Abs(hn::LoadU(d, items + i)), hn::Set(d, 0x1p31)));
  return hn::AllTrue(d, fits);
}

template <class To, class From>
void convertKernel(void* __restrict result, const void* __restrict source, size_t count) {
  constexpr bool truncates = std::is_integral_v<To> && std::is_floating_point_v<From>;
  using Step = std::conditional_t<truncates, int32_t, From>;
  auto* out = static_cast<To*>(result);
  const auto* in = static_cast<const From*>(source);
  while (count > 0) {
    const size_t run = HWY_MIN(count, conversionRun);
    bool inLanes = hasTails && run == conversionRun;
    if constexpr (truncates) inLanes = inLanes && runFitsInt32(in);
    if (inLanes) {
      for (size_t i = 0; i < conversionRun; ++i)
        out[i] = static_cast<To>(static_cast<Step>(in[i]));  // NOLINT(bugprone-signed-char-misuse)
    } else {
      for (size_t i = 0; i < run; ++i) out[i] = castItem<To>(in[i]);
    }
    in += run;
    out += run;
    count -= run;
  }
}

template <size_t itemSize>
void copyKernel(void* out, const void* a, size_t count) {
  if (count > 0) std::memcpy(out, a, count * itemSize);
}

struct Identity {
  template <class D, class V>
  static HWY_INLINE V of(D, V a) {
    return a;
  }
};

template <class T>
void fillKernel(void* out, const void* item, size_t count) {
  Constant<T> constant{};
  std::memcpy(&constant.value, item, sizeof(T));
  transform<Identity>(Tag<T>(), out, count, constant);
}

struct Blend {
  template <class D, class V>
  static HWY_INLINE V of(D d, V old, V replacement, V mask) {
    return hn::IfThenElse(isZero(d, mask), old, replacement);
  }
};

template <class T>
void blendKernel(void* out, const void* a, const void* mask, size_t count) {
  transform<Blend>(Tag<T>(), out, count, itemsAt<T>(out), itemsAt<T>(a), itemsAt<T>(mask));
}

template <class T>
size_t compressKernel(void* result, const void* a, const void* flags, size_t count) {
  auto* out = static_cast<T*>(result);
  const auto* items = static_cast<const T*>(a);
  const auto* mask = static_cast<const T*>(flags);
  size_t kept = 0;
  size_t i = 0;
  if constexpr (sizeof(T) >= 4) {
    const Tag<T> d;
    for (; i + lanesOf<T> <= count; i += lanesOf<T>) {
      // CompressStore would say the same, but its instruction is very slow on AMD processors.
      const auto keep = hn::Not(isZero(d, hn::LoadU(d, mask + i)));
      hn::StoreU(hn::Compress(hn::LoadU(d, items + i), keep), d, out + kept);
      kept += hn::CountTrue(d, keep);
    }
  }
  for (; i < count; ++i) {
    const bool keep = mask[i] != 0;
    out[kept] = items[i];
    kept += keep ? 1 : 0;
  }
  return kept;
}

}  // namespace simd::IO_SIMD_TARGET
HWY_AFTER_NAMESPACE();
