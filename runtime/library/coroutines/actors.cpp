// Actors and futures.
//
// An actor's coroutine ends when its messages run out and starts again with the next one, so an
// idle actor has no stack.
#include "runtime/library/coroutines/concurrency.h"
#include "runtime/library/coroutines/exceptions.h"

namespace io {

struct Future : Object {
  static const Type type;  // a copy is new

  [[nodiscard]] bool isSettled() const { return result.isSet() || exception.isSet(); }

  Value target;
  Message* message = nullptr;
  Coroutine* worker = nullptr;  // the actor's coroutine
  Forwarder* proxy = nullptr;
  List* waiters = nullptr;
  Value result;
  Value exception;
};

const Type Future::type{"Future", [](State& state, const Object& /*source*/) -> Object* {
                          return allocate<Future>(state, nullptr);
                        }};

namespace {

List& waitersOf(State& state, Future& future) {
  if (future.waiters == nullptr) future.waiters = makeList(state);
  return *future.waiters;
}

Value proxyOf(State& state, Future& future) {
  if (future.result.isSet()) return future.result;
  if (future.proxy == nullptr) future.proxy = makePendingForwarder(state, &future);
  return future.proxy;
}

void wakeWaiters(State& state, Future& future) {
  List* waiters = std::exchange(future.waiters, nullptr);
  if (waiters == nullptr) return;
  for (const Value item : waiters->values()) {
    auto* waiter = item.as<Coroutine>();
    if (waiter != nullptr && waiter->awaited == &future) Scheduler::of(state).moveToFront(*waiter);
  }
}

Value raiseDeadlock(State& state) {
  return raiseError(state, "Deadlock: this future cannot get its result while we wait for it");
}

Value settle(State& state, Future& future, Value result) {
  if (future.isSettled()) return result;
  if (future.proxy != nullptr) {
    if (peek(result) == future.proxy) return raiseDeadlock(state);
    become(state, *future.proxy, result);
  }
  future.result = result;
  wakeWaiters(state, future);
  return result;
}

// Whether the future's actor waits, through any number of others, for this coroutine.
bool dependsOn(const Future* future, const Coroutine& coroutine) {
  while (future != nullptr && !future->isSettled() && future->worker != nullptr) {
    if (future->worker == &coroutine) return true;
    future = future->worker->awaited;
  }
  return false;
}

Value await(State& state, Future& future) {
  Scheduler& scheduler = Scheduler::of(state);
  Coroutine& current = scheduler.current();
  while (!future.isSettled()) {
    if (dependsOn(&future, current)) return raiseDeadlock(state);
    waitersOf(state, future).append(state, &current);
    current.awaited = &future;
    const Value outcome = scheduler.pause();
    current.awaited = nullptr;
    if (outcome.isStop()) return outcome;
  }
  return future.result.isSet() ? future.result : raiseAgain(state, future.exception);
}

struct Mailbox {
  List* queue;
  Coroutine* coroutine;
};

// Makes them if the actor has none of its own. A number has no slots, so it gets new ones each
// time.
Mailbox mailboxOf(State& state, Value actor) {
  auto& concurrency = Concurrency::of(state);
  const auto& names = concurrency.names;
  const Value holder = actor.isNumber() ? makeObject(state) : actor;
  Mailbox mailbox{ownSlot(state, holder, names.actorQueue).as<List>(),
                  ownSlot(state, holder, names.actorCoroutine).as<Coroutine>()};
  if (mailbox.queue != nullptr && mailbox.coroutine != nullptr) return mailbox;
  if (concurrency.processQueue == nullptr) {
    concurrency.processQueue = makeMessage(state, intern(state, "actorProcessQueue"));
  }
  mailbox = {makeList(state), &makeCoroutine(state, concurrency.processQueue, holder, holder)};
  setSlot(state, holder, names.actorQueue, mailbox.queue);
  setSlot(state, holder, names.actorCoroutine, mailbox.coroutine);
  return mailbox;
}

Mailbox wakeActor(State& state, Value actor) {
  const Mailbox mailbox = mailboxOf(state, actor);
  Coroutine& coroutine = *mailbox.coroutine;
  const bool isFresh = coroutine.status == Coroutine::Status::New && mailbox.queue->size == 0;
  if (isFresh || coroutine.status == Coroutine::Status::Finished) {
    coroutine.status = Coroutine::Status::New;
    Scheduler::of(state).moveToFront(coroutine);
  }
  return mailbox;
}

// The message that is the call's argument, with its own arguments evaluated. Null on a stop.
Message* messageToSend(Invocation& call) {
  State& state = call.state;
  Message* original = call.message->argument(0);
  if (original == nullptr) fail({"'", call.message->name->text, "' requires a message to send"});
  if (original->arguments.empty()) return original;
  GcVector<Value> values;
  for (Message* argument : original->arguments) {
    values.push_back(argument->isLiteral() ? argument->cachedResult
                                           : evaluate(state, argument, call.sender()));
    if (values.back().isStop()) return nullptr;
  }
  Message* message = makeMessage(state, original->name, values);
  message->label = original->label;
  message->line = original->line;
  message->character = original->character;
  return message;
}

Future* post(Invocation& call) {
  State& state = call.state;
  Message* message = messageToSend(call);
  if (message == nullptr) return nullptr;
  auto* future =
      allocate<Future>(state, shapeForClonesOf(state, *Concurrency::of(state).futureProto));
  future->target = checked(resolve(state, call.self));
  future->message = message;
  const Mailbox mailbox = wakeActor(state, future->target);
  future->worker = mailbox.coroutine;
  mailbox.queue->append(state, future);
  return future;
}

// Consumes the pending exception. Answers a stop only for an unwind.
Value handleFailure(State& state, Future& future, Value target) {
  const Value exception = takeException(state);
  if (!future.isSettled()) future.exception = exception;
  wakeWaiters(state, future);
  const Value outcome = send(state, target, "handleActorException", {exception});
  if (!outcome.isStop() || state.stop == Stop::Unwind) return outcome;
  if (state.stop != Stop::Exception) return state.takeStop();
  state.write(exceptionReport(state, takeException(state)));
  return state.nil;
}

// A future stays in the queue until its message has been handled.
Value processQueue(State& state, Value actor) {
  List& queue = *mailboxOf(state, actor).queue;
  while (queue.size != 0) {
    const Value first = queue.items[0];
    auto* future = first.as<Future>();
    Value outcome = state.nil;
    if (future != nullptr && future->message != nullptr) {
      const Value target = future->target.isSet() ? future->target : actor;
      outcome = perform(state, future->message, target, target);
      if (outcome.isStop() && !state.isUnwinding()) outcome = state.takeStop();
      if (!outcome.isStop()) outcome = settle(state, *future, outcome);
      if (state.stop == Stop::Exception) outcome = handleFailure(state, *future, target);
    }
    if (queue.size != 0 && queue.items[0] == first) queue.removeAt(0);
    if (outcome.isStop()) return outcome;
    if (queue.size != 0 && Scheduler::of(state).yield().isStop()) return Value::stop();
  }
  return state.nil;
}

void installObjectSlots(State& state) {
  Proto object(state, "Object");
  object
      .define("futureSend(message)",
              "Queues the message, with its arguments evaluated now, for the receiver's own "
              "coroutine. Answers a proxy that waits when used and then is the result.",
              [](Invocation& call, Value /*self*/) {
                Future* future = post(call);
                return future != nullptr ? proxyOf(call.state, *future) : Value::stop();
              })
      .usage(kTakesCode);
  object.alias("@", "futureSend");
  object
      .define("asyncSend(message)", "Queues the message as futureSend does, and answers nil.",
              [](Invocation& call, Value /*self*/) {
                return post(call) != nullptr ? call.state.nil : Value::stop();
              })
      .usage(kTakesCode);
  object.alias("@@", "asyncSend");
  object.define("actorRun", "Makes the receiver an actor, and queues its coroutine if it is idle.",
                [](State& state, Value self) { wakeActor(state, self); });
  object.define("actorProcessQueue",
                "An actor's main loop: handles each message of actorQueue, yielding in between.",
                [](State& state, Value self) { return processQueue(state, self); });
  object.defineMethod("handleActorException(exception)",
                      "Called when a queued message raises. Prints the exception's report.",
                      "exception showStack");
}

void installFuture(State& state) {
  Proto future = Proto::ofType<Future>(state, "Future");
  future.describe("The record of one message in an actor's queue.");
  Concurrency::of(state).futureProto = &future.object();
  future.define("runTarget", "The receiver of the message.", [](State& state, Future& self) {
    return self.target.isSet() ? self.target : state.nil;
  });
  future.define("setRunTarget(target)", "Sets the receiver of the message.",
                [](Future& self, Value target) { self.target = target; });
  future.define("runMessage", "The Message to send.", [](Future& self) { return self.message; });
  future.define("setRunMessage(message)", "Sets the Message to send.",
                [](Future& self, Message* message) { self.message = message; });
  future.define("waitingCoros", "The List of coroutines that wait for the result.",
                [](State& state, Future& self) { return &waitersOf(state, self); });
  future.define("futureProxy", "The object that stands for the result.",
                [](State& state, Future& self) { return proxyOf(state, self); });
  future.define("setResult(value)", "Gives the future its result, once, and wakes those who wait.",
                [](State& state, Future& self, Value value) {
                  return settle(state, self, value).isStop() ? Value::stop() : Value(&self);
                });
  future.define("waitOnResult", "Pauses until there is a result, and answers it.",
                [](State& state, Future& self) { return await(state, self); });

  Proto proxy(state, "FutureProxy");
  proxy.describe("What futureSend answers. Any message but type waits for the result.");
  proxy.define("with(future)", "The object that stands for the Future's result.",
               [](State& state, Value /*self*/, Future& wanted) { return proxyOf(state, wanted); });
}

}  // namespace

void installActors(State& state) {
  installObjectSlots(state);
  installFuture(state);
  state.awaitForwarder = [](State& state, Forwarder& pending) {
    return await(state, *static_cast<Future*>(pending.slots[1].object()));
  };
}

}  // namespace io
