// Declaring the slots of a built-in proto. One declaration gives a primitive's name, checks and
// doc:
//
//   Proto list(state, "List");
//   list.define("atInsert(index, item)", "Puts item at index, moving later items up.",
//               [](State& state, List& self, Index index, Value item) -> List& { ... });
//
// The lambda captures nothing. Its parameters are, in this order:
//
//   State& or Invocation&   optional
//   the receiver            Value (anything), double, T& for a subclass of Object, or Mutable
//   evaluated arguments     Value         as it is: a future is not waited for; nil if missing
//                           Resolved      any value, after waiting for a future
//                           double, Index a Number
//                           T&            an object of that type
//                           Symbol*       a Sequence, interned
//                           string_view   a Sequence as UTF-8
//                           optional<X>, or T* for optional<T&>: empty if missing or nil
//                           Rest          all the remaining ones, as they are
//
// Arguments beyond those are not evaluated; Invocation gives access to their messages.
// It returns a Value (perhaps a stop), a number, a bool, an object (null is nil), text (which
// becomes immutable), an optional of one of these (empty is nil), or void for self. It may fail().
#pragma once

#include <optional>
#include <tuple>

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

struct Declaration {
  Primitive::Function function;
  const Type* receiverType;
  uint16_t eagerCount;
};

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
Declaration declare(Result (Body::* /*call*/)(First, Others...) const) {
  if constexpr (std::is_same_v<First, State&> || std::is_same_v<First, Invocation&>) {
    return Adapter<Body, Result, First, Others...>::declaration();
  } else {
    return Adapter<Body, Result, void, First, Others...>::declaration();
  }
}

}  // namespace detail

// Every const char* given here is a literal, kept and not copied. A doc is a sentence or two, or
// null for a slot that is internal.
class Proto {
public:
  // The object in this slot of Core. If there is none, makes a clone of Object with that type.
  Proto(State& state, const char* name);
  // Any object. path is the Io expression that reaches it, such as "List ListCursor".
  Proto(State& state, const char* path, Object& object);

  // A new proto in Core whose clones carry a T.
  template <class T>
  static Proto ofType(State& state, const char* name) {
    Proto proto(state, name, *allocate<T>(state, rootShape(state, T::type, *state.protos.object)));
    proto.addToCore();
    return proto;
  }

  // Says what the proto is for, at the top of its page in the manual.
  Proto& describe(const char* doc);

  template <class Body>
  Primitive& define(const char* signature, const char* doc, Body /*body*/) {
    return add(signature, doc, detail::declare(&Body::operator()));
  }
  // A method written in Io. The names in the signature are its parameters, up to one that ends in
  // "..." or starts with "'": that and the later ones are not evaluated.
  Block& defineMethod(const char* signature, const char* doc, const char* body);
  // A slot that holds a value. The second also defines its setter, as newSlot does.
  void defineValue(const char* name, const char* doc, Value value);
  void defineProperty(const char* name, const char* doc, Value value);
  // A second name for an own slot.
  void alias(const char* name, const char* existing);

  [[nodiscard]] Object& object() const { return object_; }

private:
  Primitive& add(const char* signature, const char* doc, detail::Declaration declaration);
  void addToCore();

  State& state_;
  const char* path_;
  Object& object_;
};

// What the manual needs beyond Primitive and Code.
struct Documentation {
  struct Entry {
    const char* path;
    Object* proto;
    const char* slot;     // null: doc describes the proto itself
    const char* doc;      // null for an internal slot, or an alias
    const char* aliasOf;  // or null
  };
  GcVector<Entry> entries;  // in State::extension<Documentation>()
};

}  // namespace io
