// A Message is a node of Io's code: a name, argument chains and the next message of its own chain.
//
// Programs can edit messages that are running. Once a message may have been evaluated, whoever
// writes name, arguments, next or cachedResult calls noteEdit() afterwards.
#pragma once

#include "runtime/core/sequence.h"

namespace io {

struct Code;
struct MessageCode;

struct Message : Object {
  static const Type type;  // a copy is deep

  // Null if there are too few.
  [[nodiscard]] Message* argument(size_t index) const {
    return index < arguments.size() ? arguments[index] : nullptr;
  }
  // A chain that is nothing but a cached result.
  [[nodiscard]] bool isLiteral() const { return cachedResult.isSet() && next == nullptr; }

  // Replaces the array, so that a span taken earlier stays valid.
  void appendArgument(Message* argument);
  // Drops the code that was compiled from this message.
  void noteEdit(State& state);

  Symbol* name = nullptr;
  std::span<Message*> arguments;  // in collected memory
  Message* next = nullptr;
  Value cachedResult;  // unset if none
  Symbol* label = nullptr;
  int32_t line = 0;
  int32_t character = 0;

  // What the tiers remember. A copy starts without it.
  Watch* watch = nullptr;
  MessageCode* compiled = nullptr;
  Code* blockCode = nullptr;  // of the last block that this `method` or `block` made
  uint8_t edits = 0;          // made after it was compiled
  uint8_t runs = 0;
};

Message* makeMessage(State& state, Symbol* name);
// An unnamed message that evaluates to value.
Message* makeLiteral(State& state, Value value);
// name(arguments...), with the values as cached results.
Message* makeMessage(State& state, Symbol* name, std::span<const Value> arguments);
// The same name, argument messages, cached result and position, with no next.
Message* copyAlone(State& state, const Message& message);

}  // namespace io
