// A Value is 64 bits: a raw pointer to an Object, or a double stored with an offset.
//
// Pointers stay raw so that the collector sees them. The offset moves every double above all
// pointers, provided that its NaNs are the hardware's own; Value(double) sees to that.
//
// All bits zero is no Io value. In a slot it means "unset". As the result of an evaluation it
// means "a stop is pending": State::stop says whether a return, break, continue or exception.
#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace io {

struct Object;

class Value {
public:
  static constexpr uint64_t kNumberOffset = uint64_t{1} << 49;

  constexpr Value() = default;
  Value(Object* object) : bits_(reinterpret_cast<uintptr_t>(object)) {}
  explicit Value(double number)
      : bits_(std::bit_cast<uint64_t>(number == number ? number : __builtin_nan("")) +
              kNumberOffset) {}
  template <std::integral Integer>
    requires(!std::same_as<Integer, bool>)
  explicit Value(Integer number) : Value(fromArithmetic(static_cast<double>(number))) {}

  // For a double computed from other Values, whose NaNs need no repair.
  static Value fromArithmetic(double number) {
    return fromBits(std::bit_cast<uint64_t>(number) + kNumberOffset);
  }
  static constexpr Value fromBits(uint64_t bits) {
    Value value;
    value.bits_ = bits;
    return value;
  }
  static constexpr Value stop() { return {}; }

  [[nodiscard]] bool isStop() const { return bits_ == 0; }
  [[nodiscard]] bool isSet() const { return bits_ != 0; }
  [[nodiscard]] bool isNumber() const { return bits_ >= kNumberOffset; }
  [[nodiscard]] double number() const { return std::bit_cast<double>(bits_ - kNumberOffset); }
  [[nodiscard]] Object* object() const { return reinterpret_cast<Object*>(bits_); }
  [[nodiscard]] uint64_t bits() const { return bits_; }

  // The object if it is a T, else null. Does not look through forwarders: see resolve().
  template <class T>
  [[nodiscard]] T* as() const;

  // The same bits. Io's own tests are identical() and equal() in compare.h.
  friend bool operator==(Value, Value) = default;

private:
  uint64_t bits_ = 0;
};

}  // namespace io
