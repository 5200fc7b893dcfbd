// Number's arithmetic, bit operations and constants.
#include <limits>
#include <numbers>

#include "runtime/core/arithmetic.h"
#include "runtime/library/collections/collections.h"
#include "runtime/library/numbers/numbers.h"

namespace io {
namespace {

double wholeCount(double number, std::string_view slot) {
  if (number < 0) fail({slot, " is not defined for negative numbers"});
  return std::trunc(number);
}

// n (n - 1) ... with count factors.
double fallingProduct(double n, double count) {
  if (std::isnan(n + count)) return n + count;
  if (count > n) return 0;
  double product = 1;
  for (int i = 1; i <= count && std::isfinite(product); ++i) {
    product *= std::isinf(n) ? n : n - count + i;
  }
  return product;
}

double combinations(double n, double r) {
  if (std::isnan(n + r)) return n + r;
  if (r > n) return 0;
  r = arithmetic::min(n - r, r);
  // Each partial result is itself a binomial coefficient, so it stays whole.
  long double ways = 1;
  for (int i = 1; i <= r && ways <= std::numeric_limits<double>::max(); ++i) {
    ways = ways * (n - r + i) / i;
  }
  return std::round(static_cast<double>(ways));
}

void defineOperators(Proto& number) {
  number.define("+(n)", "The sum.", kPure, [](double x, double y) { return x + y; })
      .intrinsic(Intrinsic::Add);
  number.define("-(n)", "The difference.", kPure, [](double x, double y) { return x - y; })
      .intrinsic(Intrinsic::Subtract);
  number.define("*(n)", "The product.", kPure, [](double x, double y) { return x * y; })
      .intrinsic(Intrinsic::Multiply);
  number
      .define("/(n)", "The quotient. Dividing by zero gives an infinity or nan.", kPure,
              [](double x, double y) { return x / y; })
      .intrinsic(Intrinsic::Divide);
  number
      .define("%(n)", "The remainder of dividing by n, with the receiver's sign.", kPure,
              [](double x, double y) { return arithmetic::modulo(x, y); })
      .intrinsic(Intrinsic::Modulo);
  number.alias("mod", "%");
  number
      .define("**(n)", "The receiver to the power n.", kPure,
              [](double x, double y) { return arithmetic::power(x, y); })
      .inlinedAs("Power");
  number.alias("pow", "**");
  number.define("negate", "The number with the opposite sign.", kPure, [](double x) { return -x; })
      .inlinedAs("Negate");
  number.define("abs", "The magnitude.", kPure, [](double x) { return std::fabs(x); })
      .inlinedAs("Abs");
  number.define("squared", "The second power.", kPure, [](double x) { return x * x; })
      .inlinedAs("Square");
  number.define("cubed", "The third power.", kPure, [](double x) { return x * x * x; });
  number.define("asNumber", "The receiver.", kPure, [](double /*x*/) {});
  number.define("toggle", "1 for 0, and 0 for any other number.", kPure,
                [](double x) { return x == 0 ? 1.0 : 0.0; });
}

void defineFunctions(Proto& number) {
  number.define("sqrt", "The square root.", kPure, [](double x) { return std::sqrt(x); })
      .inlinedAs("Sqrt");
  number.define("exp", "e to the power of the receiver.", kPure,
                [](double x) { return std::exp(x); });
  number.define("log([base])", "The logarithm: natural, unless a base is given.", kPure,
                [](double x, std::optional<double> base) {
                  return base ? std::log(x) / std::log(*base) : std::log(x);
                });
  number.define("log2", "The logarithm to base 2.", kPure, [](double x) { return std::log2(x); });
  number.define("log10", "The logarithm to base 10.", kPure,
                [](double x) { return std::log10(x); });
  number.define("sin", "The sine of an angle in radians.", kPure,
                [](double x) { return std::sin(x); });
  number.define("cos", "The cosine of an angle in radians.", kPure,
                [](double x) { return std::cos(x); });
  number.define("tan", "The tangent of an angle in radians.", kPure,
                [](double x) { return std::tan(x); });
  number.define("asin", "The arc sine, in radians.", kPure, [](double x) { return std::asin(x); });
  number.define("acos", "The arc cosine, in radians.", kPure,
                [](double x) { return std::acos(x); });
  number.define("atan", "The arc tangent, in radians.", kPure,
                [](double x) { return std::atan(x); });
  number.define("atan2(x)", "The angle in radians of the point whose y is the receiver.", kPure,
                [](double y, double x) { return std::atan2(y, x); });
  number.define("factorial", "The product of the whole numbers from 1 to the receiver.", kRaises,
                [](double x) {
                  const double n = wholeCount(x, "factorial");
                  return fallingProduct(n, n);
                });
  number.define("combinations(r)", "The number of ways to choose r of this many things.", kRaises,
                [](double n, double r) {
                  return combinations(wholeCount(n, "combinations"), wholeCount(r, "combinations"));
                });
  number.define("permutations(r)", "The number of ways to line up r of this many things.", kRaises,
                [](double n, double r) {
                  return fallingProduct(wholeCount(n, "permutations"),
                                        wholeCount(r, "permutations"));
                });
}

void defineRoundingAndTests(Proto& number) {
  number
      .define("floor", "The greatest whole number that is not above the receiver.", kPure,
              [](double x) { return std::floor(x); })
      .inlinedAs("Floor");
  number
      .define("ceil", "The least whole number that is not below the receiver.", kPure,
              [](double x) { return std::ceil(x); })
      .inlinedAs("Ceil");
  number.define("round", "The nearest whole number. Halves go away from zero.", kPure,
                [](double x) { return arithmetic::round(x); });
  number.define("roundDown", "The floor of the receiver plus one half, so halves go up.", kPure,
                [](double x) { return std::floor(x + 0.5); });
  number
      .define("min(n)", "The smaller of the two, or n if either is nan.", kPure,
              [](double x, double y) { return arithmetic::min(x, y); })
      .inlinedAs("Min");
  number
      .define("max(n)", "The larger of the two, or n if either is nan.", kPure,
              [](double x, double y) { return arithmetic::max(x, y); })
      .inlinedAs("Max");
  number.define("clip(low, high)", "The receiver, or the bound that it lies beyond.", kPure,
                [](double x, double low, double high) {
                  return arithmetic::max(low, arithmetic::min(high, x));
                });
  number.alias("minMax", "clip");
  number.define(
      "between(a, b)", "Whether it lies within the bounds, given in either order.", kPure,
      [](double x, double a, double b) { return (a <= x && x <= b) || (b <= x && x <= a); });
  number
      .define("isEven", "Whether the whole part is even.", kPure,
              [](double x) { return arithmetic::isEven(x); })
      .inlinedAs("IsEven");
  number
      .define("isOdd", "Whether the whole part is odd.", kPure,
              [](double x) { return arithmetic::isOdd(x); })
      .inlinedAs("IsOdd");
  number.define("isNan", "Whether this is nan, the result of 0 / 0.", kPure,
                [](double x) { return std::isnan(x); });
}

void defineBits(Proto& number) {
  number
      .define("&(n)", "The bits set in both, as signed 64-bit integers.", kPure,
              [](double x, double y) { return arithmetic::bitwiseAnd(x, y); })
      .inlinedAs("BitAnd");
  number.alias("bitwiseAnd", "&");
  number
      .define("|(n)", "The bits set in either, as signed 64-bit integers.", kPure,
              [](double x, double y) { return arithmetic::bitwiseOr(x, y); })
      .inlinedAs("BitOr");
  number.alias("bitwiseOr", "|");
  number
      .define("^(n)", "The bits set in just one, as signed 64-bit integers.", kPure,
              [](double x, double y) { return arithmetic::bitwiseXor(x, y); })
      .inlinedAs("BitXor");
  number.alias("bitwiseXor", "^");
  number
      .define("<<(count)", "The 64 bits moved left by count, which is taken modulo 64.", kPure,
              [](double x, double count) { return arithmetic::shiftLeft(x, count); })
      .inlinedAs("ShiftLeft");
  number.alias("shiftLeft", "<<");
  number
      .define(">>(count)", "The 64 bits moved right by count modulo 64, keeping the sign.", kPure,
              [](double x, double count) { return arithmetic::shiftRight(x, count); })
      .inlinedAs("ShiftRight");
  number.alias("shiftRight", ">>");
  number.define("bitwiseComplement", "The signed 64-bit integer with every bit flipped.", kPure,
                [](double x) { return ~arithmetic::toBits(x); });
  number.define("at(index)", "The bit at index, 0 or 1. The lowest bit is at 0.", kRaises,
                [](double x, Index index) {
                  if (index < 0 || index > 63) failAssertion("index out of bit bounds");
                  return (arithmetic::toBits(x) >> index.value) & 1;
                });
}

void defineConstants(State& state, Proto& number) {
  number.defineValue("shortMax", "The greatest signed 16-bit integer.", Value(INT16_MAX));
  number.defineValue("shortMin", "The least signed 16-bit integer.", Value(INT16_MIN));
  number.defineValue("integerMax", "The greatest signed 32-bit integer.", Value(INT32_MAX));
  number.defineValue("integerMin", "The least signed 32-bit integer.", Value(INT32_MIN));
  number.defineValue("longMax", "The greatest signed 64-bit integer, rounded.", Value(INT64_MAX));
  number.defineValue("longMin", "The least signed 64-bit integer.", Value(INT64_MIN));
  number.defineValue("unsignedIntMax", "The greatest unsigned 32-bit integer.", Value(UINT32_MAX));
  number.defineValue("unsignedLongMax", "The greatest unsigned 64-bit integer, rounded.",
                     Value(UINT64_MAX));
  number.defineValue("floatMax", "The greatest finite float32.",
                     Value(double{std::numeric_limits<float>::max()}));
  number.defineValue("floatMin", "The least positive normal float32.",
                     Value(double{std::numeric_limits<float>::min()}));

  Object* constants = makeObject(state);
  setSlot(state, constants, "pi", Value(std::numbers::pi));
  setSlot(state, constants, "e", Value(std::numbers::e));
  setSlot(state, constants, "inf", Value(std::numeric_limits<double>::infinity()));
  setSlot(state, constants, "nan", Value(std::numeric_limits<double>::quiet_NaN()));
  number.defineValue("constants", "An object with the slots pi, e, inf and nan.", constants);
}

}  // namespace

void installNumber(State& state) {
  Proto number(state, "Number");
  number.describe("An immutable 64-bit floating-point number.");
  defineOperators(number);
  defineFunctions(number);
  defineRoundingAndTests(number);
  defineBits(number);
  defineConstants(state, number);

  Proto(state, "nil", *state.nil.object())
      .defineValue("isNan", "True, so that isNan also detects a failed asNumber.", state.trueValue);
}

}  // namespace io
