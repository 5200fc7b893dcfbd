// Each kernel against scalar code, on every target that this CPU can run.
#include <algorithm>
#include <numbers>

#include "tests/unit/simd_samples.h"

using namespace simd;
using namespace simd::test;

namespace {

// Runs a kernel at every length over a copy of `initial`, which must survive past that length.
template <class T, class Run>
void requireAtEveryLength(const std::vector<T>& initial, const std::vector<T>& expected, Run run) {
  std::vector<T> wanted = initial;
  for (size_t count = 0; count <= longest; ++count) {
    std::vector<T> out = initial;
    run(out.data(), count);
    requireSame(out, wanted);
    wanted[count] = expected[count];
  }
}

constexpr size_t room = longest + 64;

template <class T>
void checkBinary(const Kernels& table, BinaryOp op) {
  const auto a = awkwardItems<T>(room, static_cast<size_t>(op));
  auto b = awkwardItems<T>(room, 99);
  if (op == BinaryOp::Divide && std::is_integral_v<T>) std::replace(b.begin(), b.end(), T{0}, T{3});
  std::vector<T> expected(room);
  if (const BinaryKernel kernel = table.binary[op][itemTypeOf<T>()]) {
    for (size_t i = 0; i < room; ++i) expected[i] = expectedOf(op, a[i], b[i]);
    requireAtEveryLength(a, expected, [&](T* out, size_t n) { kernel(out, out, b.data(), n); });
    requireAtEveryLength(b, expected, [&](T* out, size_t n) { kernel(out, a.data(), out, n); });
  }
  if constexpr (std::is_floating_point_v<T>) {
    const NumberKernel kernel = table.withNumber[op][itemTypeOf<T>()];
    for (const double number : {2.5, 0.1, 0.0, 1e300, -1e-300, HUGE_VAL, std::nan("")}) {
      for (size_t i = 0; i < room; ++i) expected[i] = expectedOf<double>(op, a[i], number);
      requireAtEveryLength(b, expected,
                           [&](T* out, size_t n) { kernel(out, a.data(), number, n); });
    }
  }
}

long double preciseValue(UnaryOp op, long double x) {
  switch (op) {
    case UnaryOp::Negate: return -x;
    case UnaryOp::Abs: return std::fabs(x);
    case UnaryOp::Square: return x * x;
    case UnaryOp::Sqrt: return std::sqrt(static_cast<double>(x));
    case UnaryOp::Floor: return std::floor(x);
    case UnaryOp::Ceil: return std::ceil(x);
    case UnaryOp::Round: return std::round(x);
    case UnaryOp::Exp: return std::exp(x);
    case UnaryOp::Log: return std::log(x);
    case UnaryOp::Log10: return std::log10(x);
    case UnaryOp::Sin: return std::sin(x);
    case UnaryOp::Cos: return std::cos(x);
    case UnaryOp::Tan: return std::tan(x);
    case UnaryOp::Asin: return std::asin(x);
    case UnaryOp::Acos: return std::acos(x);
    case UnaryOp::Atan: return std::atan(x);
    case UnaryOp::Sinh: return std::sinh(x);
    case UnaryOp::Cosh: return std::cosh(x);
    case UnaryOp::Tanh: break;
  }
  return std::tanh(x);
}

template <class T>
T exactResult(UnaryOp op, T x) {
  if (op == UnaryOp::Square) return expectedOf(BinaryOp::Multiply, x, x);
  if constexpr (std::is_integral_v<T>) {
    return op == UnaryOp::Negate || x < 1 ? expectedOf(BinaryOp::Subtract, T{0}, x) : x;
  } else {
    return static_cast<T>(preciseValue(op, x));
  }
}

// Zeros, infinities and NaNs must be exactly right.
template <class T>
double errorInUlps(T actual, long double precise) {
  const T rounded = static_cast<T>(precise);
  if (precise == 0 || !std::isfinite(rounded) || !std::isfinite(actual))
    return same(actual, rounded) ? 0 : HUGE_VAL;
  using Limits = std::numeric_limits<T>;
  const int exponent = std::max(std::ilogb(precise), Limits::min_exponent - 1);
  return static_cast<double>(
      std::ldexp(std::fabs(actual - precise), Limits::digits - 1 - exponent));
}

// Every magnitude, the usual ranges densely, and the neighbours of the zeros of sine and cosine.
template <class T>
std::vector<T> mathArguments() {
  std::vector<T> arguments = awkwardItems<T>(8000, 1);
  for (const double range : {0.01, 1.0, 4.0, 110.0, 760.0, 2e5, 2e9}) {
    for (uint64_t i = 0; i < 3000; ++i)
      arguments.push_back(range * (std::ldexp(scramble(arguments.size()), -63) - 1));
  }
  for (int i = 1; i < 2000; ++i) {
    arguments.push_back(i * std::numbers::pi_v<long double> / 2);
    arguments.push_back(i * i * 31 * std::numbers::pi_v<long double> / 2);
    arguments.push_back(1 + (i - 1000) * std::numeric_limits<T>::epsilon());
  }
  return arguments;
}

// The bounds that docs/vector.md states.
double ulpBound(UnaryOp op) {
  switch (op) {
    case UnaryOp::Exp:
    case UnaryOp::Log:
    case UnaryOp::Sin:
    case UnaryOp::Cos:
    case UnaryOp::Acos:
    case UnaryOp::Cosh: return 2;
    case UnaryOp::Log10:
    case UnaryOp::Asin:
    case UnaryOp::Atan: return 3;
    default: return 4;
  }
}

template <class T>
void checkMath(UnaryOp op) {
  const std::vector<T> x = mathArguments<T>();
  std::vector<long double> precise(x.size());
  for (size_t i = 0; i < x.size(); ++i) precise[i] = preciseValue(op, x[i]);
  forEachTarget([&](const Kernels& table) {
    const UnaryKernel kernel = table.unary[op][itemTypeOf<T>()];
    std::vector<T> y(x.size());
    kernel(y.data(), x.data(), x.size());
    double worst = 0;
    double argument = 0;
    for (size_t i = 0; i < x.size(); ++i) {
      const double error = errorInUlps(y[i], precise[i]);
      if (error > worst) argument = x[i];
      worst = std::max(worst, error);
    }
    INFO("operation " << static_cast<int>(op) << " of " << argument << ", size " << sizeof(T));
    CHECK(worst <= ulpBound(op));
    // Shifted by one, every item has another lane and other neighbours.
    requireAtEveryLength<T>({&x[1], &x[room]}, {&y[1], &y[room]},
                            [&](T* out, size_t n) { kernel(out, out, n); });
  });
}

template <class T>
double totalInFixedOrder(Reduction reduction, const T* a, const T* b, size_t count) {
  const bool multiplies = reduction == Reduction::Product;
  std::vector<double> lanes(32, multiplies ? 1 : 0);
  const auto merge = [&](double& lane, double term) {
    lane = multiplies ? lane * term : lane + term;
  };
  for (size_t i = 0; i < count; ++i) {
    double term = a[i];
    if (reduction == Reduction::Dot) term *= b[i];
    if (reduction == Reduction::SquaredDistance) term = (term - b[i]) * (term - b[i]);
    merge(lanes[i % 32], term);
  }
  for (size_t half = 16; half > 0; half /= 2) {
    for (size_t i = 0; i < half; ++i) merge(lanes[i], lanes[i + half]);
  }
  return lanes[0];
}

template <class T>
double reduceWith(const Kernels& table, Reduction reduction, const T* a, const T* b, size_t count) {
  Totals totals(reduction);
  table.reduce[reduction][itemTypeOf<T>()](totals.lanes(), a, b, count);
  return totals.finish();
}

template <class T>
void checkTotals(const Kernels& table, const std::vector<T>& a) {
  const auto b = ordinaryItems<T>(room, 2);
  for (const Reduction reduction :
       {Reduction::Sum, Reduction::Product, Reduction::Dot, Reduction::SquaredDistance}) {
    std::vector<double> actual;
    std::vector<double> expected;
    for (size_t count = 0; count <= longest; ++count) {
      actual.push_back(reduceWith(table, reduction, a.data(), b.data(), count));
      expected.push_back(totalInFixedOrder(reduction, a.data(), b.data(), count));
    }
    requireSame(actual, expected);
  }
}

template <class T>
void checkExtremes(const Kernels& table, const std::vector<T>& a) {
  const T* items = a.data();
  size_t low = std::min_element(a.begin(), a.end()) - a.begin();
  size_t high = std::max_element(a.begin(), a.end()) - a.begin();
  for (size_t i = a.size(); i-- > 0;) {
    if (std::isnan(a[i])) low = high = i;
  }
  requireSame<double>(
      {reduceWith(table, Reduction::Min, items, items, a.size()),
       reduceWith(table, Reduction::Max, items, items, a.size()),
       static_cast<double>(table.indexOfMin[itemTypeOf<T>()](items, a.size())),
       static_cast<double>(table.indexOfMax[itemTypeOf<T>()](items, a.size()))},
      {a[low] + 0.0, a[high] + 0.0, static_cast<double>(low), static_cast<double>(high)});
}

// Compares bytes, so that one instance serves the hundred pairs of types.
void checkConversion(const Kernels& table, ItemType to, ItemType from, const void* items) {
  std::vector<uint8_t> expected(room * 8, 0xa5);
  for (size_t count = 0; count <= longest; ++count) {
    std::vector<uint8_t> out(room * 8, 0xa5);
    table.convert[to][from](out.data(), items, count);
    REQUIRE(std::memcmp(out.data(), expected.data(), out.size()) == 0);
    withItemType(from, [&]<class From>(From) {
      withItemType(to, [&]<class To>(To) {
        const To item = castItem<To>(static_cast<const From*>(items)[count]);
        std::memcpy(&expected[count * sizeof item], &item, sizeof item);
      });
    });
  }
}

template <class T>
void checkMoves(const Kernels& table) {
  constexpr ItemType type = itemTypeOf<T>();
  const auto a = awkwardItems<T>(room, 1);
  const auto b = awkwardItems<T>(room, 2);
  const auto mask = awkwardItems<T>(room, 3);
  requireAtEveryLength(a, std::vector<T>(room, 77), [&](T* out, size_t n) {
    const T item = 77;
    table.fill[type](out, &item, n);
  });
  std::vector<T> blended(room);
  for (size_t i = 0; i < room; ++i) blended[i] = mask[i] ? b[i] : a[i];
  requireAtEveryLength(a, blended,
                       [&](T* out, size_t n) { table.blend[type](out, b.data(), mask.data(), n); });
  std::vector<T> kept;
  for (size_t count = 0; count <= longest; ++count) {
    std::vector<T> out(count);
    out.resize(table.compress[type](out.data(), a.data(), mask.data(), count));
    requireSame(out, kept);
    if (mask[count]) kept.push_back(a[count]);
  }
}

}  // namespace

TEST_CASE("exact binary kernels match scalar code", "[simd]") {
  forEachTarget([](const Kernels& table) {
    forEachType([&]<class T>(T) {
      for (size_t op = 0; op < binaryOpCount; ++op) {
        INFO("operation " << op);
        if (static_cast<BinaryOp>(op) != BinaryOp::Power)
          checkBinary<T>(table, static_cast<BinaryOp>(op));
      }
    });
  });
}

TEST_CASE("exact unary kernels match scalar code", "[simd]") {
  forEachTarget([](const Kernels& table) {
    forEachType([&]<class T>(T) {
      for (size_t index = 0; index < static_cast<size_t>(UnaryOp::Exp); ++index) {
        const auto op = static_cast<UnaryOp>(index);
        const UnaryKernel kernel = table.unary[op][itemTypeOf<T>()];
        if (!kernel && std::is_integral_v<T>) continue;
        INFO("operation " << index);
        const auto a = awkwardItems<T>(room, index);
        std::vector<T> expected(room);
        for (size_t i = 0; i < room; ++i) expected[i] = exactResult(op, a[i]);
        requireAtEveryLength(a, expected, [&](T* out, size_t n) { kernel(out, out, n); });
      }
    });
  });
}

TEST_CASE("math functions keep their error bounds on the whole range", "[simd]") {
  for (auto op = static_cast<size_t>(UnaryOp::Exp); op < unaryOpCount; ++op) {
    checkMath<float>(static_cast<UnaryOp>(op));
    checkMath<double>(static_cast<UnaryOp>(op));
  }
}

TEMPLATE_TEST_CASE("powers are within 1 ULP", "[simd]", float, double) {
  using T = TestType;
  const std::vector<T> x = mathArguments<T>();
  const auto exponents = awkwardItems<T>(x.size(), 5);
  forEachTarget([&](const Kernels& table) {
    std::vector<T> y(x.size());
    double worst = 0;
    table.binary[BinaryOp::Power][itemTypeOf<T>()](y.data(), x.data(), exponents.data(), x.size());
    for (size_t i = 0; i < x.size(); ++i) {
      // The C library treats a signalling NaN unlike the quiet one that widening makes of it.
      if (std::isnan(x[i]) || std::isnan(exponents[i])) continue;
      worst = std::max(worst, errorInUlps(y[i], powl(x[i], exponents[i])));
    }
    for (const double exponent : {2.0, 0.5, -3.0, 0.1}) {
      table.withNumber[BinaryOp::Power][itemTypeOf<T>()](y.data(), x.data(), exponent, x.size());
      for (size_t i = 0; i < x.size(); i += 5)
        worst = std::max(worst, errorInUlps(y[i], powl(x[i], exponent)));
    }
    CHECK(worst <= 1);
  });
}

TEMPLATE_TEST_CASE("well-known values come out exactly", "[simd]", float, double) {
  forEachTarget([](const Kernels& table) {
    const auto valueOf = [&](UnaryOp op, TestType x) {
      table.unary[op][itemTypeOf<TestType>()](&x, &x, 1);
      return x;
    };
    for (const UnaryOp op : {UnaryOp::Exp, UnaryOp::Cos, UnaryOp::Cosh}) CHECK(valueOf(op, 0) == 1);
    for (int power = 0; power <= 10; ++power)
      CHECK(valueOf(UnaryOp::Log10, std::pow(10.0, power)) == power);
  });
}

TEMPLATE_TEST_CASE("totals keep one order on every target", "[simd]", float, double) {
  forEachTarget([](const Kernels& table) {
    checkTotals(table, ordinaryItems<TestType>(room, 1));
    checkTotals(table, awkwardItems<TestType>(room, 1));
  });
}

TEST_CASE("extremes and their indexes match scalar code", "[simd]") {
  forEachTarget([](const Kernels& table) {
    forEachType([&]<class T>(T) {
      for (size_t count = 1; count <= 2 * longest; ++count) {
        checkExtremes(table, awkwardItems<T>(count, count));
        checkExtremes(table, ordinaryItems<T>(count, count));
      }
    });
  });
}

TEST_CASE("the first extreme is found in any block of a long span", "[simd]") {
  forEachTarget([](const Kernels& table) {
    for (const size_t count : {5000, 100001}) {
      for (const size_t at : {size_t{0}, size_t{2047}, size_t{2048}, count / 2, count - 2}) {
        for (const float extreme : {-1.0F, 1.0F, std::numeric_limits<float>::quiet_NaN()}) {
          std::vector<float> items(count);
          items[at] = items.back() = extreme;
          checkExtremes(table, items);
        }
      }
    }
  });
}

TEST_CASE("conversions match castItem", "[simd]") {
  CHECK(castItem<uint8_t>(-1.9) == 255);
  CHECK(castItem<int8_t>(200.5F) == -56);
  CHECK(castItem<uint64_t>(0x1.8p64) == uint64_t{1} << 63);
  CHECK(castItem<int32_t>(std::nan("")) == 0);
  forEachTarget([](const Kernels& table) {
    forEachType([&]<class From>(From) {
      for (size_t to = 0; to < itemTypeCount; ++to) {
        for (const auto& items : {awkwardItems<From>(room, to), ordinaryItems<From>(room, to)})
          checkConversion(table, static_cast<ItemType>(to), itemTypeOf<From>(), items.data());
      }
    });
  });
}

TEMPLATE_TEST_CASE("fill, blend and compress match scalar code", "[simd]", uint8_t, uint16_t,
                   uint32_t, uint64_t) {
  forEachTarget(checkMoves<TestType>);
}

TEST_CASE("bitwise kernels match scalar code", "[simd]") {
  const auto a = awkwardItems<uint8_t>(room, 1);
  const auto b = awkwardItems<uint8_t>(room, 2);
  forEachTarget([&](const Kernels& table) {
    std::vector<uint8_t> expected(room);
    for (const BitwiseOp op : {BitwiseOp::And, BitwiseOp::Or, BitwiseOp::Xor}) {
      for (size_t i = 0; i < room; ++i)
        expected[i] = op == BitwiseOp::And  ? a[i] & b[i]
                      : op == BitwiseOp::Or ? a[i] | b[i]
                                            : a[i] ^ b[i];
      requireAtEveryLength(
          a, expected, [&](uint8_t* out, size_t n) { table.bitwise[op](out, out, b.data(), n); });
    }
    for (size_t i = 0; i < room; ++i) expected[i] = ~a[i];
    requireAtEveryLength(a, expected,
                         [&](uint8_t* out, size_t n) { table.bitwiseNot(out, out, n); });
  });
}

TEMPLATE_TEST_CASE("sort kernels match std::sort", "[simd]", int32_t, int64_t) {
  forEachTarget([](const Kernels& table) {
    for (size_t count = 0; count < 20000; count += count < longest ? 1 : count / 3) {
      auto actual = awkwardItems<TestType>(count, count);
      auto expected = actual;
      table.sort[itemTypeOf<TestType>()](actual.data(), count);
      std::sort(expected.begin(), expected.end());
      requireSame(actual, expected);
    }
  });
}
