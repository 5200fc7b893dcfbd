// Failing inside a primitive.
//
// Between activations, stops and exceptions travel as Value::stop(). Inside one primitive, C++ code
// may instead throw with fail() or checked(), and callPrimitive() turns that into the status. So a
// C++ exception never crosses an Io activation or compiled code.
#pragma once

#include <initializer_list>
#include <string_view>

#include "runtime/core/slots.h"

namespace io {

struct Failure {
  std::string error;
};
// Thrown when the state already has a pending stop.
struct PendingStop {};

// Raises an Exception whose error is the text, or the parts joined.
[[noreturn]] void fail(std::string_view error);
[[noreturn]] void fail(std::initializer_list<std::string_view> parts);
// Raises "Io Assertion 'text'".
[[noreturn]] void failAssertion(std::string_view text);
[[noreturn]] void throwPendingStop();

// Leaves the primitive if result is a stop. That takes microseconds, so where a stop is ordinary
// (the body of a loop), test isStop() instead.
inline Value checked(Value result) {
  if (result.isStop()) throwPendingStop();
  return result;
}

// The value behind any forwarders, waiting for futures. May answer a stop.
Value awaitValue(State& state, Value forwarder);
inline Value resolve(State& state, Value value) {
  return isForwarder(value) ? awaitValue(state, value) : value;
}

// Makes the exception pending, starts its trace, and answers Value::stop().
Value raiseException(State& state, Value exception);
// The same for a new Exception. caughtMessage may be null.
Value raiseError(State& state, std::string_view error, Object* caughtMessage = nullptr);
// In a catch (...) block: makes what was thrown pending, and answers Value::stop().
Value raiseThrown(State& state, Object* caughtMessage);

// Records that the pending exception leaves the activation which message started on target.
void noteUnwinding(State& state, Value target, Message* message);

// The text of the value's `type` slot, for error messages. Runs no Io code.
std::string_view typeNameOf(State& state, Value value);

}  // namespace io
