// The loops that turn an operation on vectors into a kernel over spans.
//
// An operation is a struct with `static V of(D tag, V...)`. The last, partial vector goes through
// the same `of` as the others, which is what makes a result independent of its position.
#pragma once

#include <hwy/highway.h>

#include <cstring>

#include "simd/kernels.h"

HWY_BEFORE_NAMESPACE();
namespace simd::IO_SIMD_TARGET {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using Tag = hn::ScalableTag<T>;
template <class T>
inline constexpr size_t lanesOf = hn::MaxLanes(Tag<T>());
// One-lane vectors have no partial vector.
inline constexpr bool hasTails = HWY_TARGET != HWY_SCALAR;

// Kept out of line so that hundreds of kernels share one copy.
[[gnu::noinline]] inline void copyBytes(void* out, const void* in, size_t size) {
  std::memcpy(out, in, size);
}

// The lanes past `count` hold 1, on which no operation takes a slow path.
template <class D, class T>
HWY_INLINE hn::Vec<D> loadFirst(D d, const T* items, size_t count) {
#if HWY_MEM_OPS_MIGHT_FAULT
  HWY_ALIGN T buffer[hn::MaxLanes(D())];
  hn::Store(hn::Set(d, T{1}), d, buffer);
  copyBytes(buffer, items, count * sizeof(T));
  return hn::Load(d, buffer);
#else
  const auto wanted = hn::FirstN(d, count);
  return hn::IfThenElse(wanted, hn::MaskedLoad(wanted, d, items), hn::Set(d, T{1}));
#endif
}

template <class D, class T>
HWY_INLINE void storeFirst(hn::Vec<D> v, D d, T* items, size_t count) {
#if HWY_MEM_OPS_MIGHT_FAULT
  HWY_ALIGN T buffer[hn::MaxLanes(D())];
  hn::Store(v, d, buffer);
  copyBytes(items, buffer, count * sizeof(T));
#else
  hn::BlendedStore(v, hn::FirstN(d, count), d, items);
#endif
}

// The two kinds of operand.
template <class T>
struct Items {
  const T* items;

  template <class D>
  HWY_INLINE hn::Vec<D> whole(D d, size_t at) const {
    return hn::LoadU(d, items + at);
  }
  template <class D>
  HWY_INLINE hn::Vec<D> partial(D d, size_t at, size_t count) const {
    return loadFirst(d, items + at, count);
  }
};

template <class T>
struct Constant {
  T value;

  template <class D>
  HWY_INLINE hn::Vec<D> whole(D d, size_t) const {
    return hn::Set(d, value);
  }
  template <class D>
  HWY_INLINE hn::Vec<D> partial(D d, size_t, size_t) const {
    return hn::Set(d, value);
  }
};

template <class T>
HWY_INLINE Items<T> itemsAt(const void* items) {
  return {static_cast<const T*>(items)};
}

// An operation so cheap that the loop around it shows derives from this.
struct Unrolled {};

template <class Op, class D, class... Operands>
HWY_INLINE void transform(D d, void* result, size_t count, Operands... operands) {
  constexpr size_t lanes = hn::MaxLanes(D());
  auto* out = static_cast<hn::TFromD<D>*>(result);
  size_t i = 0;
  if constexpr (std::is_base_of_v<Unrolled, Op> && std::is_floating_point_v<hn::TFromD<D>>) {
    for (; i + 4 * lanes <= count; i += 4 * lanes) {
      const auto first = Op::of(d, operands.whole(d, i)...);
      const auto second = Op::of(d, operands.whole(d, i + lanes)...);
      const auto third = Op::of(d, operands.whole(d, i + 2 * lanes)...);
      const auto fourth = Op::of(d, operands.whole(d, i + 3 * lanes)...);
      hn::StoreU(first, d, out + i);
      hn::StoreU(second, d, out + i + lanes);
      hn::StoreU(third, d, out + i + 2 * lanes);
      hn::StoreU(fourth, d, out + i + 3 * lanes);
    }
  }
  for (; i + lanes <= count; i += lanes) hn::StoreU(Op::of(d, operands.whole(d, i)...), d, out + i);
  if constexpr (hasTails) {
    if (const size_t rest = count - i)
      storeFirst(Op::of(d, operands.partial(d, i, rest)...), d, out + i, rest);
  }
}

template <class Op, class T>
void unaryKernel(void* out, const void* a, size_t count) {
  transform<Op>(Tag<T>(), out, count, itemsAt<T>(a));
}

template <class Op, class T>
void binaryKernel(void* out, const void* a, const void* b, size_t count) {
  transform<Op>(Tag<T>(), out, count, itemsAt<T>(a), itemsAt<T>(b));
}

// Floats, as many as there are doubles in a vector.
using HalfTag = hn::Rebind<float, Tag<double>>;

template <class V>
HWY_INLINE hn::Vec<Tag<double>> widen(V v) {
  if constexpr (std::is_same_v<hn::TFromV<V>, double>) {
    return v;
  } else {
    return hn::PromoteTo(Tag<double>(), v);
  }
}

HWY_INLINE hn::Vec<HalfTag> narrow(hn::Vec<Tag<double>> v) {
#if HWY_TARGET == HWY_SCALAR
  // This target's DemoteTo saturates where it should overflow to infinity.
  return hn::Set(HalfTag(), static_cast<float>(hn::GetLane(v)));
#else
  return hn::DemoteTo(HalfTag(), v);
#endif
}

// Computes Op on floats in double lanes.
template <class Op>
struct Widened {
  template <class... V>
  static HWY_INLINE hn::Vec<HalfTag> of(HalfTag, V... operands) {
    return narrow(Op::of(Tag<double>(), widen(operands)...));
  }
};

struct WideConstant {
  double value;

  HWY_INLINE hn::Vec<Tag<double>> whole(HalfTag, size_t) const {
    return hn::Set(Tag<double>(), value);
  }
  HWY_INLINE hn::Vec<Tag<double>> partial(HalfTag d, size_t at, size_t) const {
    return whole(d, at);
  }
};

// Float lanes round as double lanes do, but only if the number is exactly a float.
template <class Op, class T>
void numberKernel(void* out, const void* a, double b, size_t count) {
  if constexpr (std::is_same_v<T, float>) {
    if (static_cast<float>(b) != b)
      return transform<Widened<Op>>(HalfTag(), out, count, itemsAt<T>(a), WideConstant{b});
  }
  transform<Op>(Tag<T>(), out, count, itemsAt<T>(a), Constant<T>{static_cast<T>(b)});
}

}  // namespace simd::IO_SIMD_TARGET
HWY_AFTER_NAMESPACE();
