// The arithmetic behind Number's slots. Every tier computes with these, so that all agree.
#pragma once

#include <cmath>
#include <cstdint>

#include "runtime/core/sequence.h"

namespace io::arithmetic {

inline bool fitsInteger(double x) { return std::fabs(x) < 0x1p63; }

// wrapToInteger(), with its common case inline.
inline int64_t toBits(double x) {
  return fitsInteger(x) ? static_cast<int64_t>(x) : wrapToInteger(x);
}

// Exactly fmod, which is slow for the whole numbers that programs mostly give it.
inline double modulo(double x, double y) {
  if (fitsInteger(x) && fitsInteger(y)) {
    const auto dividend = static_cast<int64_t>(x);
    const auto divisor = static_cast<int64_t>(y);
    if (divisor != 0 && static_cast<double>(dividend) == x && static_cast<double>(divisor) == y) {
      return std::copysign(static_cast<double>(dividend % divisor), x);
    }
  }
  return std::fmod(x, y);
}

inline double power(double x, double y) { return y == 2 ? x * x : std::pow(x, y); }

// Halves go away from zero.
inline double round(double x) { return std::round(x); }

// Both answer y when either is NaN.
inline double min(double x, double y) { return x < y ? x : y; }
inline double max(double x, double y) { return x > y ? x : y; }

inline bool isOdd(double x) { return (toBits(x) & 1) != 0; }
inline bool isEven(double x) { return !isOdd(x); }

inline int64_t bitwiseAnd(double x, double y) { return toBits(x) & toBits(y); }
inline int64_t bitwiseOr(double x, double y) { return toBits(x) | toBits(y); }
inline int64_t bitwiseXor(double x, double y) { return toBits(x) ^ toBits(y); }
inline int64_t shiftLeft(double x, double count) { return toBits(x) << (toBits(count) & 63); }
inline int64_t shiftRight(double x, double count) { return toBits(x) >> (toBits(count) & 63); }

}  // namespace io::arithmetic
