// Operations on mixed types and long spans, and fused expressions.
#include <algorithm>

#include "simd/fusion.h"
#include "simd/operations.h"
#include "tests/unit/simd_samples.h"

using namespace simd;
using namespace simd::test;

namespace {

// More than two blocks, and not a whole number of vectors.
constexpr size_t many = 1301;

template <class T>
Span spanOf(const std::vector<T>& items) {
  return {items.data(), items.size(), itemTypeOf<T>()};
}

template <class T, class U>
std::vector<T> combined(BinaryOp op, std::vector<T> a, const std::vector<U>& b) {
  REQUIRE(combine(op, a.data(), spanOf(a), spanOf(b)));
  return a;
}

template <class T>
std::vector<T> combined(BinaryOp op, std::vector<T> a, double b) {
  REQUIRE(combine(op, a.data(), spanOf(a), b));
  return a;
}

template <class T>
std::vector<T> applied(UnaryOp op, std::vector<T> a) {
  simd::apply(op, a.data(), spanOf(a));
  return a;
}

// tanh(a * b + c * 0.1) - a, with the result left on the stack.
FusedExpression chainOf(ItemType type) {
  FusedExpression chain(type);
  chain.pushVector(0);
  chain.pushVector(1);
  chain.combine(BinaryOp::Multiply);
  chain.pushVector(2);
  chain.combineWithNumber(BinaryOp::Multiply, 0);
  chain.combine(BinaryOp::Add);
  chain.apply(UnaryOp::Tanh);
  chain.pushVector(0);
  chain.combine(BinaryOp::Subtract);
  return chain;
}

template <class T>
void checkFusion(std::vector<T> a, const std::vector<T>& b, const std::vector<T>& c) {
  const double numbers[] = {0.1};
  const void* vectors[] = {a.data(), b.data(), c.data()};
  const auto sum = combined(BinaryOp::Add, combined(BinaryOp::Multiply, a, b),
                            combined(BinaryOp::Multiply, c, numbers[0]));
  const auto expected = combined(BinaryOp::Subtract, applied(UnaryOp::Tanh, sum), a);

  for (size_t index = 0; index < reductionCount; ++index) {
    const auto reduction = static_cast<Reduction>(index);
    FusedExpression reduced = chainOf(itemTypeOf<T>());
    if (reduction == Reduction::Dot || reduction == Reduction::SquaredDistance)
      reduced.pushVector(1);
    reduced.reduce(reduction);
    REQUIRE(reduced.isRunnable());
    REQUIRE(same(reduced.run(nullptr, vectors, numbers, a.size()),
                 reduce(reduction, spanOf(expected), spanOf(b))));
  }
  // The result overwrites an operand that the last step still reads.
  chainOf(itemTypeOf<T>()).run(a.data(), vectors, numbers, a.size());
  requireSame(a, expected);
}

}  // namespace

TEST_CASE("a number operand counts as a double for every item type", "[simd]") {
  forEachType([]<class T>(T) {
    const auto a = awkwardItems<T>(many, 1);
    std::vector<T> expected(many);
    for (size_t index = 0; index < binaryOpCount; ++index) {
      const auto op = static_cast<BinaryOp>(index);
      if (op == BinaryOp::Power && std::is_floating_point_v<T>) continue;
      for (const double number : {3.0, -2.0, 0.5, 300.0, 0x1p20, 1e12}) {
        for (size_t i = 0; i < many; ++i)
          expected[i] = castItem<T>(expectedOf<double>(op, a[i], number));
        requireSame(combined(op, a, number), expected);
      }
    }
  });
}

TEST_CASE("mixed types keep the first operand's type", "[simd]") {
  using Ints = std::vector<int32_t>;
  using Longs = std::vector<int64_t>;
  constexpr int64_t big = (int64_t{1} << 60) + 1;
  requireSame(combined(BinaryOp::Add, Ints{1, 2, 3}, std::vector<float>{0.5, 1.5}), {1, 3, 3});
  requireSame(combined(BinaryOp::Divide, Ints{-7, INT32_MIN}, Ints{2, -1}), {-3, INT32_MIN});
  requireSame(combined(BinaryOp::Divide, Longs{big, INT64_MIN}, Ints{1, -1}), {big, INT64_MIN});
  requireSame(combined(BinaryOp::Add, Longs{big}, Ints{-2}), {big - 2});
  requireSame(combined(BinaryOp::Less, Ints{-1}, std::vector<uint64_t>{1}), {1});
  requireSame(combined(BinaryOp::Min, std::vector<uint8_t>{200}, Ints{256}), {200});
  requireSame(combined(BinaryOp::Equal, Ints{16777217}, std::vector<float>{16777216}), {0});

  const auto a = ordinaryItems<float>(many, 1);
  const auto b = ordinaryItems<double>(many, 2);
  std::vector<float> expected(many);
  for (size_t i = 0; i < many; ++i) expected[i] = static_cast<float>(a[i] * b[i]);
  requireSame(combined(BinaryOp::Multiply, a, b), expected);
}

TEST_CASE("an integer division by zero writes nothing", "[simd]") {
  std::vector<int16_t> a(many, 8);
  std::vector<float> b(many, 2);
  b.back() = -0.0F;
  CHECK_FALSE(combine(BinaryOp::Divide, a.data(), spanOf(a), spanOf(b)));
  CHECK_FALSE(combine(BinaryOp::Divide, a.data(), spanOf(a), 0.0));
  requireSame(a, std::vector<int16_t>(many, 8));
}

TEST_CASE("masks pick items of every type", "[simd]") {
  const auto mask = awkwardItems<float>(many - 5, 2);
  forEachType([&]<class T>(T) {
    auto a = awkwardItems<T>(many, 1);
    auto replaced = a;
    std::vector<T> expected;
    for (size_t i = 0; i < mask.size(); ++i) {
      if (mask[i] == 0) continue;
      expected.push_back(a[i]);
      replaced[i] = 9;
    }
    std::vector<T> picked(countPicked(spanOf(mask)));
    copyPicked(picked.data(), spanOf(a), spanOf(mask));
    requireSame(picked, expected);
    replacePicked(a.data(), itemTypeOf<T>(), spanOf(mask), 9.0);
    requireSame(a, replaced);
  });
}

TEST_CASE("fills, sums and clamps of every type", "[simd]") {
  forEachType([]<class T>(T) {
    std::vector<T> actual(many);
    std::vector<T> expected(many);
    fillWithIndexes(actual.data(), many, itemTypeOf<T>());
    double sum = 0;
    for (size_t i = 0; i < many; ++i) sum += expected[i] = static_cast<T>(i);
    requireSame(actual, expected);
    REQUIRE(reduce(Reduction::Sum, spanOf(actual)) == sum);

    clamp(actual.data(), spanOf(actual), 3, 100);
    for (T& item : expected) item = std::clamp<T>(item, 3, 100);
    requireSame(actual, expected);

    cumulativeSum(actual.data(), spanOf(actual));
    for (size_t i = 1; i < many; ++i) expected[i] += expected[i - 1];
    requireSame(actual, expected);
  });
}

TEST_CASE("sort orders every type and puts NaNs last", "[simd]") {
  forEachType([]<class T>(T) {
    for (const size_t count : {0, 1, 2, 130, 20000}) {
      auto actual = awkwardItems<T>(count, count);
      auto expected = actual;
      sort(actual.data(), count, itemTypeOf<T>());
      if (count == 0) continue;  // qsort takes no null pointer
      std::qsort(expected.data(), count, sizeof(T), [](const void* left, const void* right) -> int {
        const T a = *static_cast<const T*>(left);
        const T b = *static_cast<const T*>(right);
        if (std::isnan(a) || std::isnan(b)) return std::isnan(a) - std::isnan(b);
        return a == b ? std::signbit(b) - std::signbit(a) : (a > b) - (a < b);
      });
      requireSame(actual, expected);
    }
  });
}

TEMPLATE_TEST_CASE("a fused expression gives the bits of the unfused one", "[simd]", float,
                   double) {
  using T = TestType;
  for (const size_t n : {0, 1, 31, 130, 256, 512, 513, 3000}) {
    checkFusion(ordinaryItems<T>(n, 1), ordinaryItems<T>(n, 2), ordinaryItems<T>(n, 3));
    checkFusion(awkwardItems<T>(n, 1), awkwardItems<T>(n, 2), awkwardItems<T>(n, 3));
  }
}

TEST_CASE("an expression that does not fit says so", "[simd]") {
  CHECK(chainOf(ItemType::Float32).isRunnable());
  CHECK_FALSE(chainOf(ItemType::Int32).isRunnable());

  FusedExpression tooLong = chainOf(ItemType::Float32);
  for (size_t i = 0; i < FusedExpression::maxSteps; ++i) tooLong.apply(UnaryOp::Abs);
  CHECK_FALSE(tooLong.isRunnable());

  FusedExpression tooDeep(ItemType::Float32);
  for (size_t i = 0; i <= FusedExpression::maxDepth; ++i) tooDeep.pushVector(0);
  for (size_t i = 0; i < FusedExpression::maxDepth; ++i) tooDeep.combine(BinaryOp::Add);
  CHECK_FALSE(tooDeep.isRunnable());

  FusedExpression lacksOperand = chainOf(ItemType::Float32);
  lacksOperand.combine(BinaryOp::Add);
  CHECK_FALSE(lacksOperand.isRunnable());
}
