// What the files of this folder share.
#pragma once

#include "runtime/concurrency/scheduler.h"
#include "runtime/eval/proto.h"

namespace io {

void installExceptions(State& state);
void installErrors(State& state);
void installCoroutines(State& state);
void installActors(State& state);
void installContinuations(State& state);

// In State::extension.
struct Concurrency {
  static Concurrency& of(State& state) { return state.extension<Concurrency>(); }

  Object* coroutineProto = nullptr;
  Object* futureProto = nullptr;
  Object* continuationProto = nullptr;
  Message* processQueue = nullptr;  // the body of every actor's coroutine
  struct {
    Symbol *error, *nestedException, *coroutine, *exception, *result, *parentCoroutine, *runTarget,
        *runLocals, *runMessage, *actorQueue, *actorCoroutine;
  } names{};
};

// The slot's value, or nil if there is none.
inline Value slotOrNil(State& state, Value receiver, Symbol* name) {
  const Found found = lookup(state, receiver, name);
  return found ? peek(found.value) : state.nil;
}

Coroutine& makeCoroutine(State& state);
// An unscheduled coroutine that sends body, which may be null, to target.
Coroutine& makeCoroutine(State& state, Message* body, Value target, Value context);

// Answers work(scheduler), which may suspend the running coroutine. Notes where for callStack.
template <class Work>
Value suspending(Invocation& call, Work work) {
  Scheduler& scheduler = Scheduler::of(call.state);
  Coroutine& coroutine = scheduler.current();
  coroutine.context = call.knownSender;
  const Value result = work(scheduler);
  coroutine.context = {};
  return result;
}

// As takeException(), for an exception that ends the coroutine.
Value endWithException(State& state, Coroutine& coroutine);
// The slots that Exception and Error have in common.
void defineRaising(State& state, Proto& proto);

// The activations of a coroutine that is running or suspended, or else those its exception left.
List* callStackOf(Invocation& call, Coroutine& coroutine);
Text coroutineReport(Invocation& call, Coroutine& coroutine);

}  // namespace io
