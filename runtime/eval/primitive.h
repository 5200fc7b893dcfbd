// Primitives: slots written in C++. See proto.h for how to declare one.
#pragma once

#include "runtime/eval/evaluator.h"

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

struct Primitive : Object {
  static const Type type;
  using Function = Value (*)(Invocation&);
  static constexpr uint16_t kAllArguments = UINT16_MAX;

  Function function = nullptr;
  const char* signature = nullptr;     // "atInsert(index, item)"
  const char* doc = nullptr;           // null for an internal slot
  const char* protoName = nullptr;     // where it was declared
  const Type* receiverType = nullptr;  // null if it takes any receiver
  Symbol* name = nullptr;
  uint16_t eagerCount = 0;  // how many leading arguments the caller evaluates
  uint8_t intrinsic = 0;    // the interpreter's tag for those that it can inline
};

// Runs the primitive, and turns what it throws into a pending stop.
Value callPrimitive(const Primitive& primitive, Invocation& invocation);

}  // namespace io
