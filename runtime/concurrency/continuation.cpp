#include "runtime/concurrency/continuation.h"

#include <cassert>
#include <cstring>

#include "runtime/concurrency/interrupts.h"
#include "runtime/concurrency/scheduler.h"
#include "runtime/eval/evaluator.h"
#include "runtime/eval/frame.h"

namespace io {

// What a continuation shares with its copies.
struct Capture {
  struct Region {
    void* address;
    void* copy;
    size_t bytes;
  };

  Coroutine* coroutine = nullptr;
  Stack* base = nullptr;
  size_t unused = 1;  // continuations that have not been invoked
  bool isRunning = true;

  // The snapshot, which is complete once there are stacks. All are innermost first.
  GcVector<Frame*> frames;
  GcVector<Region> registers;
  GcVector<std::pair<Stack*, Region>> stacks;
};

const Type Continuation::type{"Continuation", [](State& state, const Object& source) {
                                const auto& original = static_cast<const Continuation&>(source);
                                if (original.capture != nullptr && !original.value.isSet())
                                  ++original.capture->unused;
                                return copyMembers<Continuation>(state, source);
                              }};

namespace {

Capture::Region saveRegion(void* address, size_t bytes) {
  return {address, std::memcpy(allocateScanned(bytes), address, bytes), bytes};
}

void restoreRegion(const Capture::Region& region) {
  std::memcpy(region.address, region.copy, region.bytes);
}

Capture* pendingCapture(const State& state) {
  if (state.stop != Stop::Unwind) return nullptr;
  const auto* continuation = state.stopValue.as<Continuation>();
  return continuation != nullptr ? continuation->capture : nullptr;
}

// Only a suspended stack can be copied or overwritten, so this work runs on a spare one.
struct CopyJob {
  Capture& capture;
  StackCache& cache;
};

void saveStacks(void* data) {
  const CopyJob job = *static_cast<CopyJob*>(data);
  Stack& spare = runningStack();
  try {
    for (Stack* stack = spare.caller; stack != job.capture.base->caller; stack = stack->caller) {
      const size_t bytes = stack->top - static_cast<char*>(stack->context);
      job.capture.stacks.emplace_back(stack, saveRegion(stack->context, bytes));
      stack->isCaptured = true;
    }
  } catch (const std::bad_alloc&) {
    job.capture.stacks.clear();
  }
  job.cache.put(spare);
  abandonStack(*spare.caller);
}

void restoreStacks(void* data) {
  const CopyJob job = *static_cast<CopyJob*>(data);
  const Capture& capture = job.capture;
  assert(!capture.stacks.empty() && capture.stacks.back().first == capture.base);
  Stack& spare = runningStack();
  spare.caller->context = nullptr;
  job.cache.put(*spare.caller);
  for (const auto& [stack, region] : capture.stacks) {
    assert(stack->isCaptured);  // so nothing else has used its memory
    restoreRegion(region);
    stack->context = region.address;
  }
  for (const Capture::Region& region : capture.registers) restoreRegion(region);
  for (Frame* frame : capture.frames) openLocals(*frame);
  job.cache.put(spare);
  abandonStack(*capture.stacks.front().first);
}

// False if there is no spare stack.
bool runOnSpareStack(State& state, Capture& capture, void (*work)(void* job)) {
  CopyJob job{capture, Scheduler::of(state).stacks};
  Stack* spare = job.cache.take(StackSize::Small, &runningStack());
  if (spare != nullptr) startStack(*spare, work, &job);
  return spare != nullptr;
}

// Returns again at each re-entry. If memory runs out there is no snapshot, and invoke says so.
void takeSnapshot(State& state, Capture& capture) {
  assert(!capture.isRunning && capture.coroutine == &Scheduler::of(state).current());
  capture.frames = materializeFrames(state);
  for (Frame* frame : capture.frames) {
    const size_t count = frame->descriptor->registerCount;
    if (count != 0)
      capture.registers.push_back(saveRegion(frame->registers(), count * sizeof(Value)));
  }
  FrameLink* frame = state.frame;
  const char* limit = state.stackLimit;
  Handler* handlers = capture.coroutine->handlers;
  runOnSpareStack(state, capture, saveStacks);
  state.frame = frame;
  setStackLimit(state, limit);
  capture.coroutine->handlers = handlers;
  capture.coroutine->base = capture.base;
}

// Below an enterState lie the host's frames, which cannot be entered again once they are left.
bool canReenterFrom(const Capture& capture, const Stack* base) {
  if (capture.base->caller != nullptr) return base == capture.base;
  return base == nullptr || base->caller == nullptr;
}

bool isReachable(const Capture& capture) {
  if (capture.isRunning) return true;
  if (capture.stacks.empty()) return false;
  if (capture.base->caller == nullptr) return true;
  for (const Stack* stack = capture.coroutine->base; stack != nullptr; stack = stack->caller) {
    if (stack == capture.base) return true;
  }
  return false;
}

}  // namespace

Value callWithContinuation(State& state, Shape* shape, Block& block, Value sender) {
  auto& capture = *gcNew<Capture>();
  capture.coroutine = &Scheduler::of(state).current();
  capture.base = capture.coroutine->base;
  auto* continuation = allocate<Continuation>(state, shape);
  continuation->capture = &capture;

  const Value argument = continuation;
  const Value result = callBlock(state, block, {&argument, 1}, sender);
  capture.isRunning = false;
  if (capture.unused != 0 && capture.stacks.empty()) takeSnapshot(state, capture);
  if (pendingCapture(state) != &capture) return result;
  return state.takeStop().as<Continuation>()->value;
}

Value invokeContinuation(State& state, Continuation& continuation, Value value) {
  Capture* capture = continuation.capture;
  if (capture == nullptr) fail("only a Continuation made by callcc can be invoked");
  if (continuation.value.isSet()) {
    fail(
        "Continuation has already been invoked. Use copy to create a fresh continuation for "
        "multiple invocations.");
  }
  if (!isReachable(*capture)) fail("the evaluation that made this Continuation has ended");
  continuation.value = value;
  assert(capture->unused > 0);
  --capture->unused;

  state.stopWith(Stop::Unwind, &continuation);
  Scheduler& scheduler = Scheduler::of(state);
  Coroutine& owner = *capture->coroutine;
  if (&owner == &scheduler.current()) return Value::stop();
  if (owner.status == Coroutine::Status::Finished) owner.status = Coroutine::Status::New;
  return scheduler.resume(owner);
}

void reenterPendingContinuation(State& state) {
  Capture* capture = pendingCapture(state);
  if (capture == nullptr || capture->stacks.empty()) return;
  if (!canReenterFrom(*capture, &runningStack())) return;
  runOnSpareStack(state, *capture, restoreStacks);
  raiseError(state, "out of memory: no room to re-enter a Continuation");
}

}  // namespace io
