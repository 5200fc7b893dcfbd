// The types that the items of a span can have, and how a value changes type.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace simd {

enum class ItemType : uint8_t {
  UInt8,
  UInt16,
  UInt32,
  UInt64,
  Int8,
  Int16,
  Int32,
  Int64,
  Float32,
  Float64,
};
inline constexpr size_t itemTypeCount = 10;

constexpr bool isFloat(ItemType type) { return type >= ItemType::Float32; }
constexpr bool isUnsigned(ItemType type) { return type <= ItemType::UInt64; }

constexpr size_t sizeOf(ItemType type) {
  if (isFloat(type)) return type == ItemType::Float32 ? 4 : 8;
  return size_t{1} << (static_cast<size_t>(type) % 4);
}

// The unsigned type of the same size.
constexpr ItemType bitsOf(ItemType type) {
  return static_cast<ItemType>(__builtin_ctzll(sizeOf(type)));
}

template <class T>
constexpr ItemType itemTypeOf() {
  if (std::is_floating_point_v<T>) return sizeof(T) == 4 ? ItemType::Float32 : ItemType::Float64;
  return static_cast<ItemType>(__builtin_ctzll(sizeof(T)) + (std::is_signed_v<T> ? 4 : 0));
}

// Calls `visit` with a zero of the C++ type that `type` names.
template <class Visit>
decltype(auto) withItemType(ItemType type, Visit visit) {
  switch (type) {
    case ItemType::UInt8: return visit(uint8_t{});
    case ItemType::UInt16: return visit(uint16_t{});
    case ItemType::UInt32: return visit(uint32_t{});
    case ItemType::UInt64: return visit(uint64_t{});
    case ItemType::Int8: return visit(int8_t{});
    case ItemType::Int16: return visit(int16_t{});
    case ItemType::Int32: return visit(int32_t{});
    case ItemType::Int64: return visit(int64_t{});
    case ItemType::Float32: return visit(float{});
    case ItemType::Float64: break;
  }
  return visit(double{});
}

// C's cast, made total: a float on its way to an integer is truncated and then wraps as integers
// do. NaN and the infinities become 0.
template <class To, class From>
To castItem(From value) {
  if constexpr (std::is_integral_v<To> && std::is_floating_point_v<From>) {
    const double wide = value;
    if (std::fabs(wide) < 0x1p63) return static_cast<To>(static_cast<int64_t>(wide));
    if (!std::isfinite(wide)) return 0;
    const auto magnitude = static_cast<uint64_t>(std::fmod(std::fabs(wide), 0x1p64));
    return static_cast<To>(wide < 0 ? -magnitude : magnitude);
  } else {
    return static_cast<To>(value);
  }
}

}  // namespace simd
