// Coroutine, Scheduler, and Object's slots for making and suspending coroutines.
#include <algorithm>

#include "runtime/library/coroutines/concurrency.h"
#include "runtime/library/coroutines/exceptions.h"

namespace io {

namespace {

using Requeue = Scheduler::Requeue;

Value evaluateBody(State& state, Coroutine& coroutine) {
  const auto& names = Concurrency::of(state).names;
  auto* body = slotOrNil(state, &coroutine, names.runMessage).as<Message>();
  if (body == nullptr) return state.nil;
  const Value target = slotOrNil(state, &coroutine, names.runTarget);
  const Value context = slotOrNil(state, &coroutine, names.runLocals);
  return evaluate(state, body, target, context != state.nil ? context : target);
}

void runBody(State& state, Coroutine& coroutine) {
  const auto& names = Concurrency::of(state).names;
  const Value result = state.stop == Stop::None ? evaluateBody(state, coroutine) : Value::stop();
  if (state.stop == Stop::Unwind) return;
  if (state.stop != Stop::Exception) {
    setSlot(state, &coroutine, names.result, result.isStop() ? state.takeStop() : result);
    return;
  }
  endWithException(state, coroutine);
  auto* parent = slotOrNil(state, &coroutine, names.parentCoroutine).as<Coroutine>();
  if (parent != nullptr) coroutine.runner = parent;
}

Coroutine& coroutineInSender(Invocation& call) {
  return makeCoroutine(call.state, call.message->argument(0), call.sender(), call.sender());
}

Value answerUnlessStopped(Value outcome, Value answer) {
  return outcome.isStop() ? outcome : answer;
}

Value yield(Invocation& call) {
  return suspending(call, [](Scheduler& scheduler) { return scheduler.yield(); });
}

Value pause(Invocation& call) {
  return suspending(call, [](Scheduler& scheduler) { return scheduler.pause(); });
}

// Under an observer it waits in slices, so that a Sandbox's time limit can end it.
Value waitUntil(Invocation& call, double time) {
  constexpr double kSlice = 0.05;
  State& state = call.state;
  for (;;) {
    const double end =
        state.sendObserver != nullptr ? std::min(time, schedulerTime() + kSlice) : time;
    const Value result =
        suspending(call, [&](Scheduler& scheduler) { return scheduler.sleepUntil(end); });
    if (result.isStop() || end == time) return result;
    if (state.sendObserver != nullptr &&
        state.sendObserver(state, nullptr, call.self, call.sender()).isStop()) {
      return Value::stop();
    }
  }
}

Value resume(Invocation& call, Coroutine& coroutine, Requeue requeue) {
  const Value outcome =
      suspending(call, [&](Scheduler& scheduler) { return scheduler.resume(coroutine, requeue); });
  return answerUnlessStopped(outcome, &coroutine);
}

Value run(Invocation& call, Coroutine& coroutine) {
  Coroutine& current = Scheduler::of(call.state).current();
  if (&coroutine == &current) return &coroutine;
  if (coroutine.status == Coroutine::Status::Finished) coroutine.status = Coroutine::Status::New;
  coroutine.runner = &current;
  const Value result = resume(call, coroutine, Requeue::No);
  if (coroutine.runner == &current) coroutine.runner = nullptr;
  return result;
}

void installObjectSlots(State& state) {
  Proto object(state, "Object");
  object.define("yield", "Lets the queued coroutines run first, if there are any.",
                [](Invocation& call, Value /*self*/) { return yield(call); });
  object.define("pause", "Suspends the running coroutine until another one resumes it.",
                [](Invocation& call, Value /*self*/) { return pause(call); });
  object.define("wait(seconds)", "Lets other coroutines run, or sleeps, until the time has passed.",
                [](Invocation& call, Value /*self*/, double seconds) {
                  return waitUntil(call, schedulerTime() + (seconds > 0 ? seconds : 0));
                });
  object.define("currentCoro", "The running Coroutine.",
                [](State& state, Value /*self*/) { return &Scheduler::of(state).current(); });
  object.define("coroFor(code)", "A new, unscheduled Coroutine that runs code in the sender.",
                [](Invocation& call, Value /*self*/) { return &coroutineInSender(call); });
  object.define("coroWith(code)", "A new, unscheduled Coroutine that sends code to the receiver.",
                [](Invocation& call, Value self) {
                  return &makeCoroutine(call.state, call.message->argument(0), self, call.sender());
                });
  object.define("coroDo(code)",
                "Runs code now in a new Coroutine, and answers it. The sender goes on next.",
                [](Invocation& call, Value /*self*/) {
                  return resume(call, coroutineInSender(call), Requeue::Front);
                });
  object.define(
      "coroDoLater(code)",
      "Answers a new Coroutine that sends code to the receiver, put at the front of the queue.",
      [](Invocation& call, Value self) {
        Coroutine& coroutine =
            makeCoroutine(call.state, call.message->argument(0), self, call.sender());
        Scheduler::of(call.state).moveToFront(coroutine);
        return &coroutine;
      });
}

void installSwitching(Proto& proto) {
  proto.define("run", "Starts the coroutine now. The sender goes on when it ends.",
               [](Invocation& call, Coroutine& self) { return run(call, self); });
  proto.define("resume", "Switches to the coroutine, leaving the running one out of the queue.",
               [](Invocation& call, Coroutine& self) { return resume(call, self, Requeue::No); });
  proto.alias("pauseCurrentAndResumeSelf", "resume");
  proto.define("yieldCurrentAndResumeSelf",
               "Switches to the coroutine, putting the running one at the back of the queue.",
               [](Invocation& call, Coroutine& self) { return resume(call, self, Requeue::Back); });
  proto.define("resumeLater", "Moves the coroutine to the front of the queue.",
               [](State& state, Coroutine& self) { Scheduler::of(state).moveToFront(self); });
  proto.define("pause", "Takes the coroutine out of the queue, and suspends it if it is running.",
               [](Invocation& call, Coroutine& self) -> Value {
                 Scheduler& scheduler = Scheduler::of(call.state);
                 scheduler.unqueue(self);
                 if (&self != &scheduler.current()) return &self;
                 return answerUnlessStopped(pause(call), &self);
               });
  proto.define("raiseException(exception)",
               "Raises the exception itself, in the running coroutine.",
               [](State& state, Value /*self*/, Resolved exception) {
                 return raiseAgain(state, exception);
               });
}

void installInspection(State& state, Proto& proto) {
  proto.defineProperty("runMessage", "The coroutine's body, a Message.", state.nil);
  proto.defineProperty("runTarget", "What the body is sent to.", state.nil);
  proto.defineProperty("runLocals", "The context of the body's arguments.", state.nil);
  proto.defineProperty("result", "The body's value once it has ended, else nil.", state.nil);
  proto.defineProperty("exception", "The exception that ended the body, or nil.", state.nil);
  proto.defineProperty("parentCoroutine", "If set, gets control when an exception ends this one.",
                       state.nil);
  proto.defineProperty("stackSize", "Has no effect: a stack grows as it is needed.",
                       Value(bytesOf(StackSize::Small)));
  proto.defineValue("implementation", "The name of the mechanism that switches stacks.",
                    intern(state, "fcontext"));
  proto.defineMethod("label", "A name for messages; at first the uniqueId.", "self uniqueId");
  proto.defineMethod("setLabel(text)", "Sets the label to text, an underscore and the uniqueId.",
                     R"(self label := text .. "_" .. self uniqueId; self)");
  proto.define("isCurrent", "Whether this is the running coroutine.",
               [](State& state, Coroutine& self) { return &self == state.coroutine; });
  proto.define("isYielding", "Whether the coroutine is in the queue.",
               [](State& state, Coroutine& self) {
                 return std::ranges::count(Scheduler::of(state).queue->values(), Value(&self)) != 0;
               });
  proto.define("callStack",
               "A List of the coroutine's Calls, or of those its exception left, innermost first.",
               [](Invocation& call, Coroutine& self) { return callStackOf(call, self); });
  proto.define("backTraceString", "The report of its exception, or else of where it is.",
               [](Invocation& call, Coroutine& self) {
                 return makeMutableText(call.state, coroutineReport(call, self));
               });
  proto.alias("backtraceString", "backTraceString");
  proto.defineMethod("showStack", "Prints backTraceString.", "backTraceString print; self");
  proto.defineMethod("showYielding(title)",
                     "Prints the title and the label of each queued coroutine.",
                     R"(writeln("   ", label, " ", title)
    yieldingCoros foreach(queued, writeln("    ", queued label))
    self)");
}

void installQueue(Proto& proto) {
  proto.define("currentCoroutine", "The running Coroutine.",
               [](State& state, Value /*self*/) { return &Scheduler::of(state).current(); });
  proto.define("yieldingCoros", "The List of coroutines that are waiting for their turn.",
               [](State& state, Value /*self*/) { return Scheduler::of(state).queue; });
  proto.define("setYieldingCoros(list)", nullptr, [](State& state, Value /*self*/, List& list) {
    Scheduler::of(state).queue = &list;
  });
}

}  // namespace

Coroutine& makeCoroutine(State& state) {
  return *allocate<Coroutine>(state,
                              shapeForClonesOf(state, *Concurrency::of(state).coroutineProto));
}

Coroutine& makeCoroutine(State& state, Message* body, Value target, Value context) {
  const auto& names = Concurrency::of(state).names;
  Coroutine& coroutine = makeCoroutine(state);
  setSlot(state, &coroutine, names.runTarget, target);
  setSlot(state, &coroutine, names.runLocals, context);
  setSlot(state, &coroutine, names.runMessage, toValue(state, body));
  return coroutine;
}

void installCoroutines(State& state) {
  Proto coroutine = Proto::ofType<Coroutine>(state, "Coroutine");
  coroutine.describe("A thread of control that runs until it yields, pauses, waits or ends.");
  Concurrency::of(state).coroutineProto = &coroutine.object();
  installObjectSlots(state);
  installSwitching(coroutine);
  installInspection(state, coroutine);
  installQueue(coroutine);
  coroutine.define("yield", "Lets the queued coroutines run before the running one goes on.",
                   [](Invocation& call, Value /*self*/) { return yield(call); });

  Proto proto(state, "Scheduler");
  proto.describe("The queue in which coroutines take turns.");
  installQueue(proto);
  proto.defineProperty("timers", "An empty List. Coroutines that wait stay in yieldingCoros.",
                       makeList(state));
  proto.define("waitForCorosToComplete", "Lets other coroutines run until the queue is empty.",
               [](Invocation& call, Value /*self*/) {
                 return suspending(call, [&](Scheduler& scheduler) {
                   return scheduler.sleepUntilOthersFinish();
                 });
               });
  Scheduler::of(state).start(state, makeCoroutine(state), runBody);
}

}  // namespace io
