// The slots that make up the language itself.
#pragma once

#include "runtime/eval/frame.h"
#include "runtime/eval/proto.h"

namespace io {

void installAssignment(State& state);
void installControlFlow(State& state);
void installEnumeration(State& state);
void installLogic(State& state);
void installActivation(State& state);
void installCall(State& state);
void installPrinting(State& state);
// Copies Object's primitives, so it comes after everything that defines one.
void installLocals(State& state);

// Raises "TYPE does not respond to 'NAME'".
Value raiseDoesNotRespond(State& state, Value target, Message* message);

// The result of senderOf() or targetOf(). Fails if there is none.
inline Value known(Value sender) {
  if (!sender.isSet()) fail("this activation has ended, and its sender was not kept");
  return sender;
}

// The object that stands for a stop: Normal, Return, Break or Continue.
Value statusObjectFor(State& state, Stop stop);

}  // namespace io
