// Turns the lambda of a declaration into the functions that the tiers call.
#pragma once

#include <tuple>
#include <type_traits>
#include <utility>

#include "runtime/eval/parameters.h"

namespace io::detail {

struct Declaration {
  Primitive::Function function;
  const Type* receiverType;
  uint16_t eagerCount;
};

template <class T>
constexpr ValueType parameterType() {
  using Kind = ValueType::Kind;
  if constexpr (std::is_same_v<T, Value> || std::is_same_v<T, Rest>) {
    return {};
  } else if constexpr (std::is_same_v<T, double> || std::is_same_v<T, Index>) {
    return {Kind::Number};
  } else if constexpr (std::is_same_v<T, Symbol*> || std::is_same_v<T, std::string_view>) {
    return {Kind::Instance, &Sequence::type};
  } else if constexpr (std::is_reference_v<T>) {
    return {Kind::Instance, &std::remove_cvref_t<T>::type};
  } else {
    return {Kind::Checked};
  }
}

template <class T>
constexpr ValueType resultType() {
  using Kind = ValueType::Kind;
  using Plain = std::remove_cvref_t<T>;
  if constexpr (std::is_void_v<T>) {
    return {Kind::Receiver};
  } else if constexpr (std::is_arithmetic_v<Plain>) {
    return {std::is_same_v<Plain, bool> ? Kind::Boolean : Kind::Number};
  } else if constexpr (ObjectType<Plain> && !std::is_same_v<Plain, Object>) {
    return {Kind::Instance, &Plain::type};
  } else if constexpr (std::is_convertible_v<Plain, std::string_view>) {
    return {Kind::Instance, &Sequence::type};
  } else {
    return {};
  }
}

// What an optional parameter holds when it is given.
template <class T>
struct Given {
  using Parameter = typename T::value_type;
};
template <class T>
struct Given<T*> {
  using Parameter = T&;
};

// Whether the value becomes a T without waiting or failing.
template <class T>
bool fits(const State& state, Value value) {
  constexpr ValueType wanted = parameterType<T>();
  if constexpr (wanted.kind == ValueType::Kind::Any) {
    return true;
  } else if constexpr (wanted.kind == ValueType::Kind::Number) {
    return value.isNumber();
  } else if constexpr (wanted.kind == ValueType::Kind::Instance) {
    return !value.isNumber() && value.object()->shape->type == wanted.type;
  } else if constexpr (std::is_same_v<T, Resolved>) {
    return !isForwarder(value);
  } else if constexpr (std::is_same_v<T, Mutable>) {
    return fits<Sequence&>(state, value) && !static_cast<Sequence*>(value.object())->isImmutable;
  } else {
    return value == state.nil || fits<typename Given<T>::Parameter>(state, value);
  }
}

// Converts a value that fits.
template <class T>
T take(State& state, Value value) {
  if constexpr (std::is_base_of_v<Value, T>) {
    return {value};
  } else if constexpr (std::is_same_v<T, double>) {
    return value.number();
  } else if constexpr (std::is_same_v<T, Index>) {
    return Index::of(value.number());
  } else if constexpr (std::is_same_v<T, Symbol*>) {
    return intern(state, take<Sequence&>(state, value));
  } else if constexpr (std::is_same_v<T, std::string_view>) {
    return take<Sequence&>(state, value).utf8();
  } else if constexpr (std::is_same_v<T, Mutable>) {
    return {take<Sequence&>(state, value)};
  } else if constexpr (std::is_reference_v<T>) {
    return static_cast<T>(*value.object());
  } else if constexpr (std::is_pointer_v<T>) {
    return value == state.nil ? nullptr : static_cast<T>(value.object());
  } else {
    return value == state.nil ? T() : T(take<typename T::value_type>(state, value));
  }
}

// Leading is State&, Invocation& or void.
template <class Body, class Result, class Leading, class Self, class... Arguments>
struct Adapter {
  static Result run(Invocation& call, Self self, Arguments... arguments) {
    if constexpr (std::is_void_v<Leading>) {
      return Body{}(self, arguments...);
    } else if constexpr (std::is_same_v<Leading, State&>) {
      return Body{}(call.state, self, arguments...);
    } else {
      return Body{}(call, self, arguments...);
    }
  }

  // Converts one argument at a time, so that the first bad one is the one reported.
  template <class... Done>
  static Value convertAndRun(Invocation& call, Self self, Done&&... done) {
    if constexpr (sizeof...(Done) < sizeof...(Arguments)) {
      using Next = std::tuple_element_t<sizeof...(Done), std::tuple<Arguments...>>;
      return convertAndRun(call, self, done..., argument<Next>(call, sizeof...(Done)));
    } else if constexpr (std::is_void_v<Result>) {
      run(call, self, done...);
      return call.self;
    } else {
      return toValue(call.state, run(call, self, done...));
    }
  }

  static Value function(Invocation& call) { return convertAndRun(call, receiver<Self>(call)); }

  static Result runDirectly(State& state, Self self, Arguments... arguments) {
    if constexpr (std::is_void_v<Leading>) {
      return Body{}(self, arguments...);
    } else {
      return Body{}(state, self, arguments...);
    }
  }

  template <size_t... index>
  static Value checkAndRun(State& state, Value self, std::span<const Value> given,
                           std::index_sequence<index...> /*indexes*/) {
    [[maybe_unused]] const auto at = [&](size_t place) {
      return place < given.size() ? given[place] : state.nil;
    };
    [[maybe_unused]] const auto argumentAt = [&]<class T>(size_t place) -> T {
      if constexpr (std::is_same_v<T, Rest>) {
        return {given.subspan(std::min(place, given.size())), place};
      } else {
        return take<T>(state, at(place));
      }
    };
    if (!fits<Self>(state, self) || (!fits<Arguments>(state, at(index)) || ...)) return {};
    const auto call = [&]() -> Result {
      return runDirectly(state, take<Self>(state, self),
                         argumentAt.template operator()<Arguments>(index)...);
    };
    if constexpr (std::is_void_v<Result>) {
      call();
      return self;
    } else {
      return toValue(state, call());
    }
  }

  static Value boxed(State& state, Value self, const Value* arguments, size_t count) {
    try {
      return checkAndRun(state, self, {arguments, count}, std::index_sequence_for<Arguments...>());
    } catch (...) {
      return {};  // the ordinary call will meet the error again, and report it
    }
  }

  static double unboxed(double self, double first, double second) {
    const double given[] = {first, second};
    return [&]<size_t... index>(std::index_sequence<index...>) {
      return Value(static_cast<double>(Body{}(self, given[index]...))).number();
    }(std::index_sequence_for<Arguments...>());
  }

  static constexpr DirectEntry directEntry() {
    static_assert(!std::is_same_v<Leading, Invocation&>, "a direct call has no message or sender");
    static_assert(sizeof...(Arguments) <= DirectEntry::kMostParameters);
    DirectEntry entry{boxed,
                      nullptr,
                      parameterType<Self>(),
                      {parameterType<Arguments>()...},
                      sizeof...(Arguments),
                      resultType<Result>()};
    if constexpr (std::is_void_v<Leading> && std::is_arithmetic_v<Result> &&
                  sizeof...(Arguments) <= 2 &&
                  (std::is_same_v<Self, double> && ... && std::is_same_v<Arguments, double>)) {
      entry.unboxed = unboxed;
    }
    return entry;
  }

  static Declaration declaration() {
    const Type* type = nullptr;
    if constexpr (std::is_reference_v<Self>) type = &std::remove_cvref_t<Self>::type;
    if constexpr (std::is_same_v<Self, Mutable>) type = &Sequence::type;
    if constexpr (std::is_same_v<Self, double>) type = &NumberObject::type;
    const bool takesAll = (std::is_same_v<Arguments, Rest> || ...);
    return {function, type, takesAll ? Primitive::kAllArguments : uint16_t{sizeof...(Arguments)}};
  }
};

template <class Body, class Result, class First, class... Others>
auto adapterFor(Result (Body::* /*call*/)(First, Others...) const) {
  if constexpr (std::is_same_v<First, State&> || std::is_same_v<First, Invocation&>) {
    return Adapter<Body, Result, First, Others...>();
  } else {
    return Adapter<Body, Result, void, First, Others...>();
  }
}

template <class Body>
using AdapterOf = decltype(adapterFor(&Body::operator()));

template <class Body>
inline constexpr DirectEntry kDirectEntryOf = AdapterOf<Body>::directEntry();

}  // namespace io::detail
