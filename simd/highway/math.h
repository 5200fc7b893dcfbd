// Exponential, logarithmic, trigonometric and hyperbolic functions, within 4 ULPs for any argument.
//
// The polynomials hold only on part of the range. Each function says which lanes of its result can
// be trusted, and the C library computes the others. It computes them all on targets that have no
// fused multiply-add, where the polynomials would miss the bound.
#pragma once

#include <limits>
#include <numbers>

#include "simd/highway/loops.h"
// This needs highway.h first.
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace simd::IO_SIMD_TARGET {

using LibraryFunction = double (*)(double);

template <LibraryFunction function, class T>
void libraryKernel(void* out, const void* a, size_t count) {
  for (size_t i = 0; i < count; ++i)
    static_cast<T*>(out)[i] = static_cast<T>(function(static_cast<const T*>(a)[i]));
}

template <class T>
void libraryPowerKernel(void* out, const void* a, const void* b, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    const double base = static_cast<const T*>(a)[i];
    static_cast<T*>(out)[i] = static_cast<T>(std::pow(base, double{static_cast<const T*>(b)[i]}));
  }
}

// The C library's result for the lanes that are not trusted.
template <class D, class Function, class... V>
[[gnu::noinline]] hn::Vec<D> repair(D d, hn::Vec<D> result, hn::Vec<D> trusted, Function function,
                                    V... arguments) {
  using T = hn::TFromD<D>;
  struct Lanes {
    HWY_ALIGN T at[hn::MaxLanes(D())];
    explicit Lanes(hn::Vec<D> v) { hn::Store(v, D(), at); }
  };
  Lanes repaired(result);
  const Lanes flags(trusted);
  for (size_t i = 0; i < hn::Lanes(d); ++i) {
    if (flags.at[i] == 0) repaired.at[i] = static_cast<T>(function(Lanes(arguments).at[i]...));
  }
  return hn::Load(d, repaired.at);
}

// A constant that differs between float and double.
template <class D>
HWY_INLINE hn::Vec<D> either(D d, float ofFloat, double ofDouble) {
  using T = hn::TFromD<D>;
  return hn::Set(d, static_cast<T>(sizeof(T) == 4 ? ofFloat : ofDouble));
}

template <class D, class V>
HWY_INLINE hn::Mask<D> within(D d, V x, float floatLimit, double doubleLimit) {
  return hn::Le(hn::Abs(x), either(d, floatLimit, doubleLimit));
}

template <class D, class V>
HWY_INLINE hn::Mask<D> isPositiveNormal(D d, V x) {
  using Limits = std::numeric_limits<hn::TFromD<D>>;
  return hn::And(hn::Ge(x, hn::Set(d, Limits::min())), hn::Le(x, hn::Set(d, Limits::max())));
}

// An approximation, and the lanes in which it holds.
template <class D>
struct Estimate {
  hn::Vec<D> value;
  hn::Mask<D> trusted;
};

template <class D, class Function, class... V>
HWY_INLINE hn::Vec<D> settle(D d, Estimate<D> estimate, Function function, V... arguments) {
  if (HWY_LIKELY(hn::AllTrue(d, estimate.trusted))) return estimate.value;
  return repair(d, estimate.value, hn::VecFromMask(d, estimate.trusted), function, arguments...);
}

// The sum of (-square)^k / (first + 2k)! for k below `terms`: the tail of sine or of cosine.
template <int first, int terms, class D, class V>
HWY_INLINE V taylorTail(D d, V square) {
  constexpr double coefficient = [] {
    double factorial = 1;
    for (int i = 2; i <= first; ++i) factorial *= i;
    return 1 / factorial;
  }();
  const V head = hn::Set(d, static_cast<hn::TFromD<D>>(coefficient));
  if constexpr (terms == 1) {
    return head;
  } else {
    return hn::NegMulAdd(square, taylorTail<first + 2, terms - 1>(d, square), head);
  }
}

// An angle as whole quarter turns, and the sine and cosine of what is left. Highway's Sin and Cos
// lose accuracy near their zeros, and it has no Tan.
template <class D>
struct Angle {
  using V = hn::Vec<D>;
  using Bits = hn::RebindToUnsigned<D>;

  hn::Vec<Bits> quarters;
  V sine;
  V cosine;
  hn::Mask<D> trusted;

  HWY_INLINE Angle(D d, V x) : trusted(within(d, x, 1e5F, 1e9)) {
    // Adding this rounds to an integer and leaves it in the lowest bits.
    const V shifter = either(d, 0x1.8p23F, 0x1.8p52);
    const V shifted = hn::MulAdd(x, either(d, 0x1.45f306p-1F, 0x1.45f306dc9c883p-1), shifter);
    const V turns = hn::Sub(shifted, shifter);
    quarters = hn::BitCast(Bits(), shifted);

    // Half of pi in three parts, so that the rest keeps its precision when it is tiny.
    V rest = hn::NegMulAdd(turns, either(d, 0x1.921fb6p0F, 0x1.921fb54442d18p0), x);
    rest = hn::NegMulAdd(turns, either(d, -0x1.777a5cp-25F, 0x1.1a62633145c07p-54), rest);
    rest = hn::NegMulAdd(turns, either(d, -0x1.ee59dap-50F, -0x1.f1976b7ed8fbcp-110), rest);

    constexpr int terms = sizeof(hn::TFromD<D>) == 4 ? 4 : 8;
    const V square = hn::Mul(rest, rest);
    sine = hn::NegMulAdd(hn::Mul(rest, square), taylorTail<3, terms>(d, square), rest);
    sine = hn::IfThenElse(hn::Eq(x, hn::Zero(d)), x, sine);
    cosine = hn::NegMulAdd(square, taylorTail<2, terms + 1>(d, square), hn::Set(d, 1));
  }

  HWY_INLINE V sineAfter(D d, unsigned moreQuarters) const {
    const auto turned = hn::Add(quarters, hn::Set(Bits(), moreQuarters));
    const auto odd = hn::RebindMask(d, hn::TestBit(turned, hn::Set(Bits(), 1)));
    const V half = hn::BitCast(d, hn::ShiftLeft<8 * sizeof(hn::TFromD<D>) - 2>(turned));
    return hn::Xor(hn::IfThenElse(odd, cosine, sine), hn::And(half, hn::SignBit(d)));
  }
};

// t / (t + 2), where t = e^2|x| - 1. Highway's Tanh takes twice as long, in an Expm1 that serves
// any argument.
template <class D, class V>
HWY_INLINE V hyperbolicTangent(D d, V x) {
  using T = hn::TFromD<D>;
  const V magnitude = hn::Min(hn::Abs(x), hn::Set(d, 20));  // the result is 1 from here on
  const V doubled = hn::Add(magnitude, magnitude);

  // Adding this rounds to an integer and leaves it in the lowest bits, biased as an exponent is.
  const V shifter = either(d, 0x1.8p23F + 127, 0x1.8p52 + 1023);
  const V shifted = hn::MulAdd(doubled, hn::Set(d, std::numbers::log2e_v<T>), shifter);
  const V octaves = hn::Sub(shifted, shifter);
  const auto exponent = hn::BitCast(hn::RebindToUnsigned<D>(), shifted);
  const V scale = hn::BitCast(d, hn::ShiftLeft<std::numeric_limits<T>::digits - 1>(exponent));
  // One part of ln 2 is enough: the error grows with x, but the result's slope shrinks faster.
  const V rest = hn::NegMulAdd(octaves, hn::Set(d, std::numbers::ln2_v<T>), doubled);

  constexpr int terms = sizeof(T) == 4 ? 3 : 6;
  const V square = hn::Mul(rest, rest);
  const V tail = hn::MulAdd(rest, taylorTail<3, terms>(d, hn::Neg(square)),
                            taylorTail<2, terms>(d, hn::Neg(square)));
  const V t = hn::MulAdd(scale, hn::MulAdd(square, tail, rest), hn::Sub(scale, hn::Set(d, 1)));
  return hn::CopySignToAbs(hn::Div(t, hn::Add(t, hn::Set(d, 2))), x);
}

template <UnaryOp op, class D, class V>
HWY_INLINE Estimate<D> estimate(D d, V x) {
  if constexpr (op == UnaryOp::Exp) {
    const auto trusted = hn::Le(x, either(d, 88, 700));
    return {hn::Exp(d, hn::Max(x, either(d, -200, -800))), trusted};
  } else if constexpr (op == UnaryOp::Log) {
    return {hn::Log(d, x), isPositiveNormal(d, x)};
  } else if constexpr (op == UnaryOp::Log10) {
    // Programs take the floor of this, so a power of ten must give exactly its exponent.
    const V y = hn::Log10(d, x);
    const auto nearlyWhole = within(d, hn::Sub(y, hn::Round(y)), 2e-5F, 1e-12);
    const auto doubtful = hn::AndNot(hn::Eq(x, hn::Set(d, 1)), nearlyWhole);
    return {y, hn::AndNot(doubtful, isPositiveNormal(d, x))};
  } else if constexpr (op == UnaryOp::Sin || op == UnaryOp::Cos) {
    const Angle<D> angle(d, x);
    return {angle.sineAfter(d, op == UnaryOp::Cos ? 1 : 0), angle.trusted};
  } else if constexpr (op == UnaryOp::Tan) {
    const Angle<D> angle(d, x);
    return {hn::Div(angle.sineAfter(d, 0), angle.sineAfter(d, 1)), angle.trusted};
  } else if constexpr (op == UnaryOp::Asin) {
    return {hn::Asin(d, x), within(d, x, 1, 1)};
  } else if constexpr (op == UnaryOp::Acos) {
    return {hn::Acos(d, x), within(d, x, 1, 1)};
  } else if constexpr (op == UnaryOp::Atan) {
    return {hn::Atan(d, x), within(d, x, 1e30F, 1e300)};
  } else if constexpr (op == UnaryOp::Sinh) {
    return {hn::Sinh(d, x), within(d, x, 87, 700)};
  } else if constexpr (op == UnaryOp::Cosh) {
    const V half = hn::Set(d, 0.5);
    const V growing = hn::Exp(d, hn::Abs(x));
    return {hn::MulAdd(half, growing, hn::Div(half, growing)), within(d, x, 87, 700)};
  } else {
    static_assert(op == UnaryOp::Tanh);
    return {hyperbolicTangent(d, x), hn::Eq(x, x)};
  }
}

template <UnaryOp op, LibraryFunction function>
struct Approximated {
  template <class D, class V>
  static HWY_INLINE V of(D d, V x) {
    return settle(d, estimate<op>(d, x), function, x);
  }
};

// Only good enough for a result that is then rounded to float.
struct RoughPower {
  template <class D, class V>
  static HWY_INLINE V of(D d, V base, V exponent) {
    const V logarithm = hn::Mul(exponent, hn::Log(d, base));
    const auto trusted = hn::And(isPositiveNormal(d, base), within(d, logarithm, 200, 200));
    double (*const power)(double, double) = std::pow;
    return settle(d, Estimate<D>{hn::Exp(d, logarithm), trusted}, power, base, exponent);
  }
};

template <UnaryOp op, LibraryFunction function, class T>
void mathKernel(void* out, const void* a, size_t count) {
  if constexpr (HWY_NATIVE_FMA && hasTails) {
    unaryKernel<Approximated<op, function>, T>(out, a, count);
  } else {
    libraryKernel<function, T>(out, a, count);
  }
}

template <class T>
inline constexpr bool hasPowerInLanes = HWY_NATIVE_FMA && hasTails && std::is_same_v<T, float>;

template <class T>
void powerKernel(void* out, const void* a, const void* b, size_t count) {
  if constexpr (hasPowerInLanes<T>) {
    transform<Widened<RoughPower>>(HalfTag(), out, count, itemsAt<T>(a), itemsAt<T>(b));
  } else {
    libraryPowerKernel<T>(out, a, b, count);
  }
}

template <UnaryKernel square, class T>
void numberPowerKernel(void* out, const void* a, double b, size_t count) {
  if (b == 2) return square(out, a, count);
  if constexpr (hasPowerInLanes<T>) {
    transform<Widened<RoughPower>>(HalfTag(), out, count, itemsAt<T>(a), WideConstant{b});
  } else {
    for (size_t i = 0; i < count; ++i)
      static_cast<T*>(out)[i] = static_cast<T>(std::pow(double{static_cast<const T*>(a)[i]}, b));
  }
}

}  // namespace simd::IO_SIMD_TARGET
HWY_AFTER_NAMESPACE();
