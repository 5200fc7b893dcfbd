#include "runtime/core/stack.h"

#include <cassert>
#include <tuple>

#include "runtime/concurrency/continuation.h"
#include "runtime/concurrency/interrupts.h"
#include "runtime/concurrency/scheduler.h"
#include "runtime/concurrency/trace.h"
#include "runtime/eval/evaluator.h"

namespace io {

namespace {

// Room for over a million calls, but no more, since filling a stack takes time. The tree evaluator
// needs about 700 bytes for each send in progress.
size_t deepestBytes(const State& state) {
  return state.tier.entry == enterInTree ? size_t{2816} << 20 : size_t{1280} << 20;
}

struct Job {
  State& state;
  Scheduler& scheduler;
  Value (*work)(void* data);
  void* data;
  bool isEntry = false;
  Value result = {};
};

// Done at each segment's edge, so that leaving a deep recursion needs little memory.
void shortenPendingTrace(State& state) {
  if (state.trace == nullptr) return;
  const std::span<TraceEntry> kept = shortened(*state.trace);
  if (kept.size() < state.trace->size()) state.trace->assign(kept.begin(), kept.end());
}

void runJob(void* data) {
  auto& job = *static_cast<Job*>(data);
  Stack& stack = runningStack();
  setStackLimit(job.state, stack.limit);
  if (job.isEntry) job.scheduler.current().base = &stack;
  try {
    job.result = job.work(job.data);
    if (job.state.stop == Stop::Exception) shortenPendingTrace(job.state);
  } catch (...) {
    job.result = raiseThrown(job.state, nullptr);
  }
  if (job.isEntry) reenterPendingContinuation(job.state);
  job.scheduler.stacks.put(stack);
  abandonStack(*stack.caller);
}

Value runOnNewStack(Job& job, StackSize size) {
  State& state = job.state;
  Stack& caller = runningStack();
  if (caller.depth >= deepestBytes(state)) {
    return raiseError(state, "Stack overflow: the recursion is too deep");
  }
  Stack* stack = job.scheduler.stacks.take(size, &caller);
  if (stack == nullptr) return raiseError(state, "Stack overflow: no memory for a deeper stack");
  startStack(*stack, runJob, &job);
  assert(&runningStack() == &caller);
  setStackLimit(state, caller.limit);
  // The recursion that used up the memory is already being left, and is giving it back.
  if (state.stop == Stop::Exception && !job.isEntry) state.isOutOfMemory = false;
  return job.result;
}

Value serveInterruptThenRun(State& state, Value (*work)(void* data), void* data) {
  state.stackLimit = runningStack().limit;
  if (state.stop == Stop::None && state.serveInterrupt().isStop()) return Value::stop();
  try {
    return work(data);
  } catch (...) {
    return raiseThrown(state, nullptr);
  }
}

}  // namespace

Value runOnNewSegment(State& state, Value (*work)(void* data), void* data) {
  // An interrupt may have raised the limit, and the stack may not be low at all.
  const char* limit = runningStack().limit;
  if (state.stackLimit > limit && static_cast<const char*>(__builtin_frame_address(0)) >= limit) {
    return serveInterruptThenRun(state, work, data);
  }
  Job job{state, Scheduler::of(state), work, data};
  return runOnNewStack(job, StackSize::Large);
}

bool runUninterrupted(State& state, Value (*work)(void* data), void* data) {
  if (static_cast<const char*>(__builtin_frame_address(0)) >= runningStack().limit)
    return !work(data).isStop();
  // A compilation may start while a stop is on its way out.
  const auto pending = std::tuple(state.stop, state.stopValue, state.trace);
  state.stop = Stop::None;
  Job job{state, Scheduler::of(state), work, data};
  const bool isDone = !runOnNewStack(job, StackSize::Large).isStop();
  std::tie(state.stop, state.stopValue, state.trace) = pending;
  return isDone;
}

Value enterState(State& state, Value (*work)(void* data), void* data) {
  const AllocatingScope allocating(state);
  try {
    const SwitchingScope scope;
    Job job{state, Scheduler::of(state), work, data, true};
    Coroutine& coroutine = job.scheduler.current();
    Object* outerCoroutine = std::exchange(state.coroutine, &coroutine);
    FrameLink* outerFrame = std::exchange(state.frame, nullptr);
    Stack* outerBase = coroutine.base;
    const bool isNested = runningStack().memory != nullptr;
    const Value result = runOnNewStack(job, isNested ? StackSize::Small : StackSize::Large);
    coroutine.base = outerBase;
    state.frame = outerFrame;
    state.coroutine = outerCoroutine;
    return result;
  } catch (...) {
    return raiseThrown(state, nullptr);
  }
}

}  // namespace io
