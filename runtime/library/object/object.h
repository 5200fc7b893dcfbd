// The slots that make up the language itself.
#pragma once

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

// The object that stands for a stop: Normal, Return, Break or Continue.
Value statusObjectFor(State& state, Stop stop);

// What `and` and `or` make of their argument. nil, true and false are never asked.
Value askIsTrue(State& state, Value operand);

// Whether this is Object's own init, which need not be called.
bool isDefaultInit(Value init);

// Fails as `name = value` does when the receiver neither has nor inherits the slot.
void requireSlot(State& state, Value receiver, Symbol* name);

// What `name = value` on a Locals takes for an existing variable.
bool isUpdatableIn(State& state, Locals& locals, Symbol* name);

}  // namespace io
