// Item-wise operations whose results are exact, and so the same on every target.
#pragma once

#include "simd/highway/loops.h"

HWY_BEFORE_NAMESPACE();
namespace simd::IO_SIMD_TARGET {

template <class D>
inline constexpr bool holdsFloats = std::is_floating_point_v<hn::TFromD<D>>;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and a base clause.
#define IO_BINARY_OP(Name, expression)                       \
  struct Name {                                              \
    template <class D, class V>                              \
    static HWY_INLINE V of([[maybe_unused]] D d, V a, V b) { \
      return expression;                                     \
    }                                                        \
  }
#define IO_UNARY_OP(Name, expression)                   \
  struct Name {                                         \
    template <class D, class V>                         \
    static HWY_INLINE V of([[maybe_unused]] D d, V a) { \
      return expression;                                \
    }                                                   \
  }
// NOLINTEND(bugprone-macro-parentheses)

template <class D>
HWY_INLINE hn::Vec<D> oneWhere(D d, hn::Mask<D> mask) {
  return hn::IfThenElseZero(mask, hn::Set(d, hn::TFromD<D>{1}));
}

template <class D>
HWY_INLINE hn::Mask<D> isZero(D d, hn::Vec<D> v) {
  return hn::Eq(v, hn::Zero(d));
}

// Highway 1.0.3 has no Le for integers.
template <class D, class V>
HWY_INLINE hn::Mask<D> atMost(D, V a, V b) {
  if constexpr (holdsFloats<D>) {
    return hn::Le(a, b);
  } else {
    return hn::Not(hn::Lt(b, a));
  }
}

// Highway's Min and Max treat NaNs and signed zeros differently on each target.
template <class D, class V>
HWY_INLINE V smaller(D, V a, V b) {
  if constexpr (holdsFloats<D>) {
    return hn::IfThenElse(hn::Or(hn::Lt(b, a), hn::IsNaN(b)), b, a);
  } else {
    return hn::Min(a, b);
  }
}

template <class D, class V>
HWY_INLINE V larger(D, V a, V b) {
  if constexpr (holdsFloats<D>) {
    return hn::IfThenElse(hn::Or(hn::Lt(a, b), hn::IsNaN(b)), b, a);
  } else {
    return hn::Max(a, b);
  }
}

// Highway's Round takes halves to the even neighbour; C's, which Numbers use, away from zero.
template <class D, class V>
HWY_INLINE V roundHalfAway(D d, V a) {
  const V size = hn::Abs(a);
  const V whole = hn::Floor(size);
  const auto goesUp = hn::Ge(hn::Sub(size, whole), hn::Set(d, 0.5));
  return hn::CopySignToAbs(hn::Add(whole, oneWhere(d, goesUp)), a);
}

IO_BINARY_OP(Add : Unrolled, hn::Add(a, b));
IO_BINARY_OP(Subtract : Unrolled, hn::Sub(a, b));
IO_BINARY_OP(Multiply : Unrolled, hn::Mul(a, b));
IO_BINARY_OP(Divide, hn::Div(a, b));
IO_BINARY_OP(Min, smaller(d, a, b));
IO_BINARY_OP(Max, larger(d, a, b));
IO_BINARY_OP(Less, oneWhere(d, hn::Lt(a, b)));
IO_BINARY_OP(LessOrEqual, oneWhere(d, atMost(d, a, b)));
IO_BINARY_OP(Greater, oneWhere(d, hn::Lt(b, a)));
IO_BINARY_OP(GreaterOrEqual, oneWhere(d, atMost(d, b, a)));
IO_BINARY_OP(Equal, oneWhere(d, hn::Eq(a, b)));
IO_BINARY_OP(NotEqual, oneWhere(d, hn::Not(hn::Eq(a, b))));
IO_BINARY_OP(LogicalAnd, oneWhere(d, hn::Not(hn::Or(isZero(d, a), isZero(d, b)))));
IO_BINARY_OP(LogicalOr, oneWhere(d, hn::Not(hn::And(isZero(d, a), isZero(d, b)))));
IO_BINARY_OP(BitwiseAnd, hn::And(a, b));
IO_BINARY_OP(BitwiseOr, hn::Or(a, b));
IO_BINARY_OP(BitwiseXor, hn::Xor(a, b));

IO_UNARY_OP(BitwiseNot, hn::Not(a));
IO_UNARY_OP(Negate, hn::Xor(a, hn::SignBit(d)));
IO_UNARY_OP(Abs, hn::AndNot(hn::SignBit(d), a));
IO_UNARY_OP(IntegerNegate, hn::Sub(hn::Zero(d), a));
IO_UNARY_OP(IntegerAbs, hn::Max(a, hn::Sub(hn::Zero(d), a)));
IO_UNARY_OP(Square : Unrolled, hn::Mul(a, a));
IO_UNARY_OP(Sqrt, hn::Sqrt(a));
IO_UNARY_OP(Floor, hn::Floor(a));
IO_UNARY_OP(Ceil, hn::Ceil(a));
IO_UNARY_OP(Round, roundHalfAway(d, a));

#undef IO_BINARY_OP
#undef IO_UNARY_OP

template <BinaryKernel kernel>
void swappedKernel(void* out, const void* a, const void* b, size_t count) {
  kernel(out, b, a, count);
}

template <BinaryKernel kernel>
void withItselfKernel(void* out, const void* a, size_t count) {
  kernel(out, a, a, count);
}

// Highway has no product of 8-bit lanes: multiply the even and the odd bytes of 16-bit ones.
struct MultiplyBytes {
  template <class D, class V>
  static HWY_INLINE V of([[maybe_unused]] D d, V a, V b) {
#if HWY_TARGET == HWY_SCALAR
    return hn::Mul(a, b);
#else
    const hn::Repartition<uint16_t, D> pairs;
    const auto left = hn::BitCast(pairs, a);
    const auto right = hn::BitCast(pairs, b);
    const auto even = hn::And(hn::Mul(left, right), hn::Set(pairs, 0xff));
    const auto odd = hn::Mul(hn::ShiftRight<8>(left), hn::ShiftRight<8>(right));
    return hn::BitCast(d, hn::Or(even, hn::ShiftLeft<8>(odd)));
#endif
  }
};

// No target divides integers in lanes. No divisor may be 0.
template <class T>
void integerDivideKernel(void* out, const void* a, const void* b, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    const T dividend = static_cast<const T*>(a)[i];
    const T divisor = static_cast<const T*>(b)[i];
    // The processor traps on the smallest integer divided by -1.
    const bool negates = std::is_signed_v<T> && divisor == static_cast<T>(-1);
    static_cast<T*>(out)[i] =
        negates ? static_cast<T>(-static_cast<uint64_t>(dividend)) : dividend / divisor;
  }
}

}  // namespace simd::IO_SIMD_TARGET
HWY_AFTER_NAMESPACE();
