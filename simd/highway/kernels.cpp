// Fills in the table of kernels. Compiled once for each target, into a namespace named after it.
#include "simd/highway/arithmetic.h"
#include "simd/highway/math.h"
#include "simd/highway/moves.h"
#include "simd/highway/reductions.h"
#include "simd/highway/sort.h"

namespace simd::IO_SIMD_TARGET {
namespace {

template <class Op, class T>
void addFloatOp(Kernels& table, BinaryOp op) {
  table.binary[op][itemTypeOf<T>()] = binaryKernel<Op, T>;
  table.withNumber[op][itemTypeOf<T>()] = numberKernel<Op, T>;
}

template <UnaryOp op, LibraryFunction function, class T>
void addMath(Kernels& table) {
  table.unary[op][itemTypeOf<T>()] = mathKernel<op, function, T>;
}

template <class T>
void addFloatKernels(Kernels& table) {
  constexpr ItemType type = itemTypeOf<T>();
  addFloatOp<Add, T>(table, BinaryOp::Add);
  addFloatOp<Subtract, T>(table, BinaryOp::Subtract);
  addFloatOp<Multiply, T>(table, BinaryOp::Multiply);
  addFloatOp<Divide, T>(table, BinaryOp::Divide);
  addFloatOp<Min, T>(table, BinaryOp::Min);
  addFloatOp<Max, T>(table, BinaryOp::Max);
  addFloatOp<Less, T>(table, BinaryOp::Less);
  addFloatOp<LessOrEqual, T>(table, BinaryOp::LessOrEqual);
  addFloatOp<Greater, T>(table, BinaryOp::Greater);
  addFloatOp<GreaterOrEqual, T>(table, BinaryOp::GreaterOrEqual);
  addFloatOp<Equal, T>(table, BinaryOp::Equal);
  addFloatOp<NotEqual, T>(table, BinaryOp::NotEqual);
  addFloatOp<LogicalAnd, T>(table, BinaryOp::LogicalAnd);
  addFloatOp<LogicalOr, T>(table, BinaryOp::LogicalOr);
  table.binary[BinaryOp::Power][type] = powerKernel<T>;
  table.withNumber[BinaryOp::Power][type] = numberPowerKernel<unaryKernel<Square, T>, T>;

  table.unary[UnaryOp::Negate][type] = unaryKernel<Negate, T>;
  table.unary[UnaryOp::Abs][type] = unaryKernel<Abs, T>;
  table.unary[UnaryOp::Square][type] = unaryKernel<Square, T>;
#if HWY_TARGET == HWY_SCALAR
  // Highway's one-lane forms of these lose the sign of a zero.
  table.unary[UnaryOp::Sqrt][type] = libraryKernel<std::sqrt, T>;
  table.unary[UnaryOp::Floor][type] = libraryKernel<std::floor, T>;
  table.unary[UnaryOp::Ceil][type] = libraryKernel<std::ceil, T>;
  table.unary[UnaryOp::Round][type] = libraryKernel<std::round, T>;
#else
  table.unary[UnaryOp::Sqrt][type] = unaryKernel<Sqrt, T>;
  table.unary[UnaryOp::Floor][type] = unaryKernel<Floor, T>;
  table.unary[UnaryOp::Ceil][type] = unaryKernel<Ceil, T>;
  table.unary[UnaryOp::Round][type] = unaryKernel<Round, T>;
#endif
  addMath<UnaryOp::Exp, std::exp, T>(table);
  addMath<UnaryOp::Log, std::log, T>(table);
  addMath<UnaryOp::Log10, std::log10, T>(table);
  addMath<UnaryOp::Sin, std::sin, T>(table);
  addMath<UnaryOp::Cos, std::cos, T>(table);
  addMath<UnaryOp::Tan, std::tan, T>(table);
  addMath<UnaryOp::Asin, std::asin, T>(table);
  addMath<UnaryOp::Acos, std::acos, T>(table);
  addMath<UnaryOp::Atan, std::atan, T>(table);
  addMath<UnaryOp::Sinh, std::sinh, T>(table);
  addMath<UnaryOp::Cosh, std::cosh, T>(table);
  addMath<UnaryOp::Tanh, std::tanh, T>(table);

  table.reduce[Reduction::Sum][type] = totalKernel<Reduction::Sum, T>;
  table.reduce[Reduction::Product][type] = totalKernel<Reduction::Product, T>;
  table.reduce[Reduction::Dot][type] = totalKernel<Reduction::Dot, T>;
  table.reduce[Reduction::SquaredDistance][type] = totalKernel<Reduction::SquaredDistance, T>;
}

// A signed type shares the unsigned type's kernel wherever the bits come out the same.
template <class T>
void addIntegerKernels(Kernels& table) {
  using Bits = std::make_unsigned_t<T>;
  using Product = std::conditional_t<sizeof(T) == 1, MultiplyBytes, Multiply>;
  constexpr ItemType type = itemTypeOf<T>();
  auto& binary = table.binary;
  binary[BinaryOp::Add][type] = binaryKernel<Add, Bits>;
  binary[BinaryOp::Subtract][type] = binaryKernel<Subtract, Bits>;
  binary[BinaryOp::Multiply][type] = binaryKernel<Product, Bits>;
  // Narrower quotients are exact in double lanes, which are faster.
  if constexpr (sizeof(T) == 8) binary[BinaryOp::Divide][type] = integerDivideKernel<T>;
  binary[BinaryOp::Min][type] = binaryKernel<Min, T>;
  binary[BinaryOp::Max][type] = binaryKernel<Max, T>;
  binary[BinaryOp::Less][type] = binaryKernel<Less, T>;
  binary[BinaryOp::LessOrEqual][type] = binaryKernel<LessOrEqual, T>;
  binary[BinaryOp::Greater][type] = swappedKernel<binaryKernel<Less, T>>;
  binary[BinaryOp::GreaterOrEqual][type] = swappedKernel<binaryKernel<LessOrEqual, T>>;
  binary[BinaryOp::Equal][type] = binaryKernel<Equal, Bits>;
  binary[BinaryOp::NotEqual][type] = binaryKernel<NotEqual, Bits>;
  binary[BinaryOp::LogicalAnd][type] = binaryKernel<LogicalAnd, Bits>;
  binary[BinaryOp::LogicalOr][type] = binaryKernel<LogicalOr, Bits>;

  table.unary[UnaryOp::Negate][type] = unaryKernel<IntegerNegate, Bits>;
  table.unary[UnaryOp::Square][type] = withItselfKernel<binaryKernel<Product, Bits>>;
  if constexpr (std::is_signed_v<T>) {
    table.unary[UnaryOp::Abs][type] = unaryKernel<IntegerAbs, T>;
  } else {
    table.fill[type] = fillKernel<T>;
    table.compress[type] = compressKernel<T>;
    table.blend[type] = blendKernel<T>;
  }
}

template <class To, class From>
UnaryKernel conversion() {
  constexpr bool bothIntegers = std::is_integral_v<To> && std::is_integral_v<From>;
  if constexpr (std::is_same_v<To, From> || (bothIntegers && sizeof(To) == sizeof(From))) {
    return copyKernel<sizeof(To)>;
  } else if constexpr (bothIntegers && sizeof(To) < sizeof(From)) {
    return convertKernel<std::make_unsigned_t<To>, std::make_unsigned_t<From>>;
  } else if constexpr (std::is_integral_v<To>) {
    return convertKernel<std::make_unsigned_t<To>, From>;
  } else {
    return convertKernel<To, From>;
  }
}

template <class T, class... Every>
void addType(Kernels& table) {
  constexpr ItemType type = itemTypeOf<T>();
  if constexpr (std::is_floating_point_v<T>) {
    addFloatKernels<T>(table);
  } else {
    addIntegerKernels<T>(table);
  }
  table.reduce[Reduction::Min][type] = extremeKernel<Reduction::Min, T>;
  table.reduce[Reduction::Max][type] = extremeKernel<Reduction::Max, T>;
  table.indexOfMin[type] = indexKernel<Reduction::Min, T>;
  table.indexOfMax[type] = indexKernel<Reduction::Max, T>;
  ((table.convert[type][itemTypeOf<Every>()] = conversion<T, Every>()), ...);
}

template <class... Every>
void addTypes(Kernels& table) {
  (addType<Every, Every...>(table), ...);
}

}  // namespace

Kernels makeKernels() {
  Kernels table{};
  addTypes<uint8_t, uint16_t, uint32_t, uint64_t, int8_t, int16_t, int32_t, int64_t, float, double>(
      table);
  table.bitwise[BitwiseOp::And] = binaryKernel<BitwiseAnd, uint8_t>;
  table.bitwise[BitwiseOp::Or] = binaryKernel<BitwiseOr, uint8_t>;
  table.bitwise[BitwiseOp::Xor] = binaryKernel<BitwiseXor, uint8_t>;
  table.bitwiseNot = unaryKernel<BitwiseNot, uint8_t>;
  table.sort[ItemType::Int32] = sortKernel<int32_t>;
  table.sort[ItemType::Int64] = sortKernel<int64_t>;
  table.sortKeys[ItemType::Float32] = unaryKernel<FloatKey, int32_t>;
  table.sortKeys[ItemType::Float64] = unaryKernel<FloatKey, int64_t>;
  table.sortKeys[ItemType::UInt32] = unaryKernel<UnsignedKey, int32_t>;
  table.sortKeys[ItemType::UInt64] = unaryKernel<UnsignedKey, int64_t>;
  return table;
}

}  // namespace simd::IO_SIMD_TARGET
