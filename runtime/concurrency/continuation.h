// Continuations. Invoking one unwinds its coroutine with Stop::Unwind. If that meets the callcc
// that made it, it was an escape. Otherwise it reaches the coroutine's base, where a copy of the
// stacks is put back at the same addresses, and the callcc returns once more.
//
// The stacks below a callcc do not change while it runs, so they are copied only when it ends, and
// only if the continuation can still be invoked. An escape costs no copy.
#pragma once

#include "runtime/eval/block.h"

namespace io {

struct Capture;

struct Continuation : Object {
  static const Type type;  // a copy of an unused one can be invoked by itself

  Capture* capture = nullptr;  // null in the proto and its clones
  Value value;                 // what it was invoked with; unset before
};

// Calls block with a new Continuation of the given shape.
Value callWithContinuation(State& state, Shape* shape, Block& block, Value sender);

// Answers a stop, unless the continuation is another coroutine's and this one is resumed later.
// May fail().
Value invokeContinuation(State& state, Continuation& continuation, Value value);

// For the base of a coroutine. Does not return if the pending stop is a re-entry that belongs here.
void reenterPendingContinuation(State& state);

}  // namespace io
