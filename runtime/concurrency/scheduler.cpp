#include "runtime/concurrency/scheduler.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstdio>
#include <ctime>

#include "runtime/concurrency/continuation.h"
#include "runtime/concurrency/interrupts.h"
#include "runtime/core/failure.h"

namespace io {

const Type Coroutine::type{"Coroutine", [](State& state, const Object& /*source*/) -> Object* {
                             return allocate<Coroutine>(state, nullptr);
                           }};

namespace {

using Sleep = Coroutine::Sleep;
using Status = Coroutine::Status;

constexpr double kNever = __builtin_inf();
constexpr double kLongestSleep = 86400;

void sleepFor(double seconds) {
  seconds = std::min(seconds, kLongestSleep);
  const double whole = std::floor(seconds);
  const timespec duration{static_cast<time_t>(whole), static_cast<long>((seconds - whole) * 1e9)};
  nanosleep(&duration, nullptr);
}

// Moves the items back to the start of their storage. Growing instead would leave garbage behind
// with every round of turns.
[[gnu::noinline]] void makeRoomAtBack(State& state, List& queue) {
  constexpr size_t kLeastRoom = 64;
  if (queue.frontRoom < std::max(queue.size, kLeastRoom)) {
    queue.reserve(state, queue.size + kLeastRoom);
    return;
  }
  Value* start = queue.items - queue.frontRoom;
  std::copy_n(queue.items, queue.size, start);
  std::fill_n(queue.items, queue.size, Value());
  queue.items = start;
  queue.capacity += std::exchange(queue.frontRoom, 0);
}

// Drops the first item and appends another.
inline void rotate(State& state, List& queue, Value last) {
  if (queue.size == queue.capacity) makeRoomAtBack(state, queue);
  queue.items[queue.size] = last;
  *queue.items++ = Value();
  ++queue.frontRoom;
  --queue.capacity;
}

Coroutine* sleeperAt(Value item, Sleep reason) {
  auto* coroutine = item.as<Coroutine>();
  return coroutine != nullptr && coroutine->sleep == reason ? coroutine : nullptr;
}

}  // namespace

double schedulerTime() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
}

void Scheduler::start(State& state, Coroutine& main, void (*runBody)(State&, Coroutine&)) {
  state_ = &state;
  main_ = &main;
  runBody_ = runBody;
  queue = makeList(state);
  main.scheduler = this;
  main.status = Status::Started;
  state.onDestroy.push_back([](State& ending) { of(ending).stacks.close(); });
}

void Scheduler::enqueue(Coroutine& coroutine, size_t index) {
  assert(index <= queue->size);
  if (index == queue->size) {
    if (queue->size == queue->capacity) makeRoomAtBack(*state_, *queue);
    queue->append(*state_, &coroutine);
  } else {
    queue->insert(*state_, index, &coroutine);
  }
  coroutine.isQueued = true;
  ++queuedCount_;
}

void Scheduler::unqueue(Coroutine& coroutine) {
  coroutine.sleep = Sleep::None;
  if (!coroutine.isQueued && queuedCount_ == queue->size) return;
  if (std::exchange(coroutine.isQueued, false)) --queuedCount_;
  // From both ends at once, since a coroutine that was queued lately is near one of them.
  for (size_t front = 0, back = queue->size; front < back; ++front) {
    for (const size_t index : {front, --back}) {
      if (queue->items[index] != Value(&coroutine)) continue;
      queue->removeAt(index);
      return;
    }
  }
}

bool Scheduler::mayQueue(const Coroutine& coroutine) const {
  const bool isRunning = &coroutine == &current() && !isChoosing_;
  return !isRunning && coroutine.status != Status::Finished;
}

void Scheduler::moveToFront(Coroutine& coroutine) {
  unqueue(coroutine);
  if (mayQueue(coroutine)) enqueue(coroutine, 0);
}

void Scheduler::moveToBack(Coroutine& coroutine) {
  unqueue(coroutine);
  if (mayQueue(coroutine)) enqueue(coroutine, queue->size);
}

Value Scheduler::yield() {
  if (pausedForEvents != 0 && (queue->size == 0 || isTimeToPoll())) pollEvents(0);
  if (queue->size == 0) return state_->nil;
  Coroutine& self = current();
  auto* next = queue->items[0].as<Coroutine>();
  if (next == nullptr || next->sleep != Sleep::None || next->status != Status::Started ||
      !next->isQueued) {
    enqueue(self, queue->size);
    return pause();
  }
  rotate(*state_, *queue, &self);
  next->isQueued = false;
  self.isQueued = true;
  return switchTo(*next);
}

Value Scheduler::pause() {
  Coroutine* next = takeNext();
  return next != nullptr ? switchTo(*next) : raiseNothingLeft();
}

Value Scheduler::sleep(Sleep reason, double wakeTime) {
  Coroutine& sleeper = current();
  enqueue(sleeper, queue->size);
  sleeper.sleep = reason;
  sleeper.wakeTime = wakeTime;
  earliestWakeTime_ = std::min(earliestWakeTime_, wakeTime);
  return pause();
}

Value Scheduler::sleepUntil(double time) {
  Value result;
  do {
    result = sleep(Sleep::UntilTime, time);
  } while (!result.isStop() && schedulerTime() < time);
  return result;
}

Value Scheduler::sleepUntilOthersFinish() {
  const auto isWaitingToo = [this](Value item) {
    return item == &current() || sleeperAt(item, Sleep::UntilOthersFinish) != nullptr;
  };
  unqueue(current());
  if (queue->size == 0 && pausedForEvents == 0) return state_->nil;
  do {
    if (sleep(Sleep::UntilOthersFinish, kNever).isStop()) return Value::stop();
  } while (pausedForEvents != 0 || !std::ranges::all_of(queue->values(), isWaitingToo));
  return state_->nil;
}

Value Scheduler::resume(Coroutine& next, Requeue requeue) {
  Coroutine& self = current();
  if (&next == &self || next.status == Status::Finished) return state_->nil;
  unqueue(next);
  if (requeue != Requeue::No) enqueue(self, requeue == Requeue::Front ? 0 : queue->size);
  next.resumer = &self;
  self.handedOver = true;
  const Value result = switchTo(next);
  self.handedOver = false;
  return result;
}

// Busy coroutines must not starve those that wait for events, nor pay a system call each turn.
bool Scheduler::isTimeToPoll() { return turnsUntilPoll_-- == 0; }

// Those that it wakes get their turns before the next poll, which would report them again.
void Scheduler::pollEvents(double seconds) {
  constexpr size_t kTurnsPerPoll = 64;
  assert(awaitEvents != nullptr);  // whoever waits for events has started the loop
  const size_t queued = queue->size;
  awaitEvents(*state_, seconds);
  turnsUntilPoll_ = kTurnsPerPoll + (std::max(queue->size, queued) - queued);
}

void Scheduler::awaitEventsWhileChoosing(double seconds) {
  isChoosing_ = true;
  pollEvents(seconds);
  isChoosing_ = false;
}

Coroutine* Scheduler::takeNext() {
  if (pausedForEvents != 0 && isTimeToPoll()) awaitEventsWhileChoosing(0);
  do {
    if (Coroutine* next = takeAwake()) return next;
    if (Interrupts::isUrgent(*state_)) return makeInterrupter();
  } while (idle());
  for (const Value item : queue->values()) {
    if (Coroutine* waiter = sleeperAt(item, Sleep::UntilOthersFinish)) {
      unqueue(*waiter);
      return waiter;
    }
  }
  return nullptr;
}

// No coroutine can run, and none may be woken early, so an interrupt gets one of its own. A stop
// that ends it goes on in the main coroutine.
Coroutine* Scheduler::makeInterrupter() {
  auto* coroutine = cloneOf(*state_, main_).as<Coroutine>();
  coroutine->servesInterrupt = true;
  return coroutine;
}

// Sleepers go to the back, as if they had yielded again.
Coroutine* Scheduler::takeAwake() {
  bool hasReadClock = false;
  for (size_t left = queue->size; left > 0; --left) {
    auto* next = queue->items[0].as<Coroutine>();
    if (next != nullptr && next->sleep == Sleep::UntilTime) {
      if (sleepersToPass_ != 0) {
        --sleepersToPass_;
      } else if (!std::exchange(hasReadClock, true)) {
        wakeThoseDue();
        left = queue->size;
        next = queue->items[0].as<Coroutine>();
      }
    }
    if (next != nullptr && next->sleep != Sleep::None) {
      earliestWakeTime_ = std::min(earliestWakeTime_, next->wakeTime);
      rotate(*state_, *queue, next);
      continue;
    }
    queue->removeAt(0);
    if (next == nullptr) continue;
    if (std::exchange(next->isQueued, false)) --queuedCount_;
    if (next->status != Status::Finished) return next;
  }
  return nullptr;
}

// Those that are due together swap places, so that they run in the order of their times.
void Scheduler::wakeThoseDue() {
  const double now = schedulerTime();
  if (now < earliestWakeTime_) return;
  earliestWakeTime_ = kNever;
  GcVector<Coroutine*> due;
  GcVector<Value*> places;
  for (Value& item : queue->values()) {
    Coroutine* sleeper = sleeperAt(item, Sleep::UntilTime);
    if (sleeper == nullptr) continue;
    if (sleeper->wakeTime > now) {
      earliestWakeTime_ = std::min(earliestWakeTime_, sleeper->wakeTime);
      ++sleepersToPass_;
    } else {
      due.push_back(sleeper);
      places.push_back(&item);
    }
  }
  std::ranges::sort(due, {}, &Coroutine::wakeTime);
  for (size_t i = 0; i < due.size(); ++i) {
    due[i]->sleep = Sleep::None;
    *places[i] = due[i];
  }
}

// Waits for the next timer or event, if there is one.
bool Scheduler::idle() {
  const bool hasTimers = std::ranges::any_of(
      queue->values(), [](Value item) { return sleeperAt(item, Sleep::UntilTime) != nullptr; });
  if (!hasTimers && pausedForEvents == 0) return false;
  sleepersToPass_ = 0;
  double seconds = hasTimers ? std::max(0.0, earliestWakeTime_ - schedulerTime()) : kNever;
  if (state_->onInterrupt != nullptr) seconds = std::min(seconds, Interrupts::kLongestWait);
  // What a program prints before it waits should be seen before, not after.
  if (seconds > 0 && state_->outputSink == nullptr) std::fflush(stdout);
  if (pausedForEvents != 0) {
    awaitEventsWhileChoosing(seconds);
  } else if (seconds > 0) {
    sleepFor(seconds);
  }
  return true;
}

Value Scheduler::raiseNothingLeft() {
  return raiseError(*state_, "Scheduler: nothing left to resume so we are exiting");
}

bool Scheduler::provideStack(Coroutine& next) {
  next.base = stacks.take(StackSize::Small, nullptr);
  if (next.base == nullptr) raiseError(*state_, "out of memory: no room for another coroutine");
  return next.base != nullptr;
}

inline Value Scheduler::switchTo(Coroutine& next) {
  State& state = *state_;
  Coroutine& self = current();
  if (&next == &self) return state.nil;
  assert(next.status != Status::Finished);
  assert(next.status != Status::Started || next.stack != nullptr);  // it is suspended
  if (next.status == Status::Started || provideStack(next)) {
    const char* limit = state.stackLimit;
    self.frame = state.frame;
    self.stack = &runningStack();
    state.coroutine = &next;
    if (next.status == Status::Started) {
      switchStack(*next.stack);
    } else {
      startStack(*next.base, runCoroutines, this);
    }
    self.stack = nullptr;
    assert(&current() == &self);
    state.frame = self.frame;
    setStackLimit(state, limit);
  }
  if (state.stop == Stop::None) return state.nil;
  unqueue(self);
  return Value::stop();
}

// Never answers a finished coroutine. May leave a stop pending for the one it answers.
Coroutine& Scheduler::successorOf(Coroutine& finished) {
  assert(finished.status == Status::Finished && &finished != main_);
  Coroutine* runner = std::exchange(finished.runner, nullptr);
  Coroutine* resumer = std::exchange(finished.resumer, nullptr);
  if (state_->stop != Stop::None) return *main_;
  try {
    if (runner != nullptr && runner->status == Status::Started) {
      unqueue(*runner);
      return *runner;
    }
    if (Coroutine* next = takeNext()) return *next;
  } catch (...) {
    raiseThrown(*state_, nullptr);
    return *main_;
  }
  if (resumer != nullptr && resumer->handedOver) return *resumer;
  if (!main_->handedOver) raiseNothingLeft();
  return *main_;
}

// The bottom of a coroutine's stack. A new coroutine that follows a finished one inherits it.
void Scheduler::runCoroutines(void* scheduler) {
  auto& self = *static_cast<Scheduler*>(scheduler);
  State& state = *self.state_;
  Stack& stack = runningStack();
  for (;;) {
    Coroutine& coroutine = self.current();
    coroutine.scheduler = &self;
    coroutine.status = Status::Started;
    coroutine.base = &stack;
    state.frame = nullptr;
    setStackLimit(state, stack.limit);
    try {
      if (!coroutine.servesInterrupt) {
        self.runBody_(state, coroutine);
      } else if (state.stop == Stop::None) {
        state.serveInterrupt();
      }
    } catch (...) {
      raiseThrown(state, nullptr);
    }
    reenterPendingContinuation(state);
    coroutine.status = Status::Finished;
    coroutine.base = nullptr;

    Coroutine* next = &self.successorOf(coroutine);
    state.coroutine = next;
    if (next->status == Status::New) {
      if (!stack.isCaptured) continue;
      // Nothing refers to this stack's frames any more, so starting another abandons it.
      if (self.provideStack(*next)) startStack(*next->base, runCoroutines, scheduler);
      state.coroutine = next = self.main_;
    }
    self.stacks.put(stack);
    abandonStack(*next->stack);
  }
}

}  // namespace io
