// Primitives: slots written in C++. See proto.h for how to declare one.
#pragma once

#include "runtime/eval/effects.h"
#include "runtime/eval/evaluator.h"
#include "runtime/eval/intrinsics.h"

namespace simd {
struct VectorOperation;
}

namespace io {

// One call of a primitive.
struct Invocation {
  // The sender's context. Asking makes the caller's Locals exist, which is slow for compiled code.
  [[nodiscard]] Value sender();
  // The number of arguments in the message, evaluated or not.
  [[nodiscard]] size_t argumentCount() const { return message->arguments.size(); }
  // Evaluates an argument in the sender, afresh; nil if it is missing. May answer a stop.
  [[nodiscard]] Value evaluate(size_t index);
  // The name of an argument message that stands for a variable, as in foreach(name, body).
  [[nodiscard]] Symbol* nameAt(size_t index) const { return message->arguments[index]->name; }

  // "argument N to method 'name' must be a EXPECTED, not a 'TYPE'"
  [[noreturn]] void failArgument(size_t index, std::string_view expected, Value actual) const;
  // "[PROTO name] requires N arguments", unless there are that many.
  void requireArguments(size_t count, std::string_view proto) const;

  State& state;
  Value self;
  std::span<const Value> evaluated;  // the leading arguments that the primitive asked for
  Message* message;
  Value knownSender;  // unset: the context of State::frame
};

// What is known of an argument or a result.
struct ValueType {
  enum class Kind : uint8_t {
    Any,
    Number,
    Boolean,
    Receiver,
    Instance,  // of type
    Checked,   // an argument that must pass some other test
  };

  Kind kind = Kind::Any;
  const Type* type = nullptr;
};

// The way into a primitive that needs neither a message nor a frame, for all tiers but the tree
// evaluator. There is one for each declaration with effects, in static memory.
struct DirectEntry {
  // It may decline, by answering unset with nothing changed: for an argument of the wrong type, a
  // future, or an error. The caller then makes the ordinary call, which deals with those.
  using Boxed = Value (*)(State& state, Value self, const Value* arguments, size_t count);
  // For a function of numbers alone. It answers a Boolean as 0 or 1.
  using Unboxed = double (*)(double self, double first, double second);
  static constexpr size_t kMostParameters = 3;

  Boxed boxed = nullptr;
  Unboxed unboxed = nullptr;
  ValueType receiver;
  ValueType parameters[kMostParameters];
  uint8_t parameterCount = 0;
  ValueType result;
};

struct Primitive : Object {
  static const Type type;
  using Function = Value (*)(Invocation&);
  static constexpr uint16_t kAllArguments = UINT16_MAX;

  [[nodiscard]] bool has(Usage flag) const { return (usage & flag) != 0; }

  Function function = nullptr;
  const char* signature = nullptr;     // "atInsert(index, item)"
  const char* doc = nullptr;           // null for an internal slot
  const char* protoName = nullptr;     // where it was declared
  const Type* receiverType = nullptr;  // null if it takes any receiver
  Symbol* name = nullptr;
  uint16_t eagerCount = 0;  // how many leading arguments the caller evaluates; the rest are lazy
  uint16_t usage = 0;
  Intrinsic intrinsic = Intrinsic::None;
  Effects effects = kAnyEffect;  // of the direct entry
  const DirectEntry* direct = nullptr;
  const char* operation = nullptr;  // under which the JIT has inline code for it
  const simd::VectorOperation* kernel = nullptr;
  // Of a `foreach` on something other than a List or Sequence: what inline code can walk in
  // its place (item_sources.h), or unset if there is no such thing for this receiver.
  Value (*itemSource)(State& state, Value receiver) = nullptr;
};

inline Intrinsic intrinsicOf(Value value) {
  const auto* primitive = value.as<Primitive>();
  return primitive != nullptr && primitive->isActivatable() ? primitive->intrinsic
                                                            : Intrinsic::None;
}

// Whether a new clone need not be sent this init.
inline bool isDefaultInit(Value init) { return intrinsicOf(init) == Intrinsic::AnswerSelf; }

// Runs the primitive, and turns what it throws into a pending stop.
Value callPrimitive(const Primitive& primitive, Invocation& invocation);

}  // namespace io
