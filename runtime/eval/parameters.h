// The C++ types that a primitive takes and answers, and their conversions. proto.h lists them.
#pragma once

#include <optional>
#include <string_view>
#include <tuple>
#include <type_traits>

#include "runtime/eval/primitive.h"

namespace io {

// A Number truncated toward zero and clamped to ±2^62. NaN is 0.
struct Index {
  static Index of(double number) {
    constexpr double kLimit = 0x1p62;
    if (number > -kLimit && number < kLimit) return {static_cast<int64_t>(number)};
    return {number != number ? 0 : static_cast<int64_t>(number < 0 ? -kLimit : kLimit)};
  }
  operator int64_t() const { return value; }

  int64_t value;
};

struct Resolved : Value {};

// A Sequence receiver that is not a symbol.
struct Mutable {
  Sequence* operator->() const { return &sequence; }
  Sequence& operator*() const { return sequence; }

  Sequence& sequence;
};

struct Rest : std::span<const Value> {
  size_t firstIndex;  // of its first value among the arguments
};

namespace detail {

double numberSlowly(Invocation& call, size_t index, Value value);
Object& objectSlowly(Invocation& call, size_t index, Value value, const Type& type);
double numberReceiverSlowly(Invocation& call);
[[noreturn]] void failReceiver(Invocation& call, const Type& type);
[[noreturn]] void failImmutable(Invocation& call);

template <class T>
concept ObjectType = std::is_base_of_v<Object, T>;

template <class T>
constexpr bool kIsOptional = false;
template <class T>
constexpr bool kIsOptional<std::optional<T>> = true;

}  // namespace detail

// Checks and converts the value of argument index, as a parameter of type T would.
template <class T>
T convert(Invocation& call, size_t index, Value value) {
  if constexpr (std::is_same_v<T, Value>) {
    return value;
  } else if constexpr (std::is_same_v<T, Resolved>) {
    return {checked(resolve(call.state, value))};
  } else if constexpr (std::is_same_v<T, double>) {
    return value.isNumber() ? value.number() : detail::numberSlowly(call, index, value);
  } else if constexpr (std::is_same_v<T, Index>) {
    return Index::of(convert<double>(call, index, value));
  } else if constexpr (std::is_same_v<T, Symbol*>) {
    return intern(call.state, convert<Sequence&>(call, index, value));
  } else if constexpr (std::is_same_v<T, std::string_view>) {
    return convert<Sequence&>(call, index, value).utf8();
  } else if constexpr (std::is_reference_v<T>) {
    using Wanted = std::remove_cvref_t<T>;
    if (auto* object = value.as<Wanted>()) return *object;
    return static_cast<Wanted&>(detail::objectSlowly(call, index, value, Wanted::type));
  } else {
    value = checked(resolve(call.state, value));
    if (value == call.state.nil) return {};
    if constexpr (std::is_pointer_v<T>) {
      return &convert<std::remove_pointer_t<T>&>(call, index, value);
    } else {
      return convert<typename T::value_type>(call, index, value);
    }
  }
}

// Evaluates argument index in the sender and converts it. Leaves the primitive on a stop.
template <class T>
T evaluateAs(Invocation& call, size_t index) {
  return convert<T>(call, index, checked(call.evaluate(index)));
}

template <class T>
Value toValue(State& state, T&& result) {
  using Plain = std::remove_cvref_t<T>;
  if constexpr (std::is_base_of_v<Value, Plain>) {
    return result;
  } else if constexpr (std::is_same_v<Plain, bool>) {
    return state.boolean(result);
  } else if constexpr (std::is_integral_v<Plain>) {
    return Value(result);
  } else if constexpr (std::is_floating_point_v<Plain>) {
    return Value(static_cast<double>(result));
  } else if constexpr (detail::ObjectType<Plain>) {
    return &result;
  } else if constexpr (std::is_convertible_v<Plain, std::string_view>) {
    return makeText(state, result);
  } else if constexpr (detail::kIsOptional<Plain>) {
    return result ? toValue(state, *result) : state.nil;
  } else {
    return result != nullptr ? Value(result) : state.nil;
  }
}

namespace detail {

template <class T>
T receiver(Invocation& call) {
  if constexpr (std::is_same_v<T, Value>) {
    return call.self;
  } else if constexpr (std::is_same_v<T, double>) {
    return call.self.isNumber() ? call.self.number() : numberReceiverSlowly(call);
  } else if constexpr (std::is_same_v<T, Mutable>) {
    auto& sequence = receiver<Sequence&>(call);
    if (sequence.isImmutable) failImmutable(call);
    return {sequence};
  } else {
    using Wanted = std::remove_cvref_t<T>;
    auto* object = call.self.as<Wanted>();
    if (object == nullptr) failReceiver(call, Wanted::type);
    return *object;
  }
}

template <class T>
T argument(Invocation& call, size_t index) {
  const auto values = call.evaluated;
  if constexpr (std::is_same_v<T, Rest>) {
    return {values.subspan(index < values.size() ? index : values.size()), index};
  } else {
    return convert<T>(call, index, index < values.size() ? values[index] : call.state.nil);
  }
}

}  // namespace detail

}  // namespace io
