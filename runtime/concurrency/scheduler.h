// One state's coroutines take turns through one queue.
//
// The queue is a List that programs read and may change, so nothing relies on what it holds.
// Sleeping coroutines stay in it, because programs wait for it to shrink, but are not switched to.
//
// Whatever suspends the running coroutine answers nil when it goes on, or a stop: an exception if
// nothing else could run, or an unwind that another coroutine sent.
#pragma once

#include "runtime/concurrency/coroutine.h"
#include "runtime/core/list.h"

namespace io {

// A steady clock, in seconds.
double schedulerTime();

class Scheduler {
public:
  static Scheduler& of(State& state) {
    const auto* running = static_cast<Coroutine*>(state.coroutine);
    return running != nullptr ? *running->scheduler : state.extension<Scheduler>();
  }

  // runBody evaluates a coroutine's body unless a stop is pending. It consumes every stop but
  // Stop::Unwind.
  void start(State& state, Coroutine& main, void (*runBody)(State&, Coroutine&));

  [[nodiscard]] Coroutine& main() const { return *main_; }
  [[nodiscard]] Coroutine& current() const {
    return state_->coroutine != nullptr ? static_cast<Coroutine&>(*state_->coroutine) : *main_;
  }

  // The running coroutine and finished ones stay out of the queue.
  void moveToFront(Coroutine& coroutine);
  void moveToBack(Coroutine& coroutine);
  void unqueue(Coroutine& coroutine);

  // Goes to the back of the queue and runs the front.
  Value yield();
  // Runs the front, leaving the running coroutine out of the queue until something puts it back.
  Value pause();
  Value sleepUntil(double time);
  Value sleepUntilWoken() { return sleep(Coroutine::Sleep::UntilTime, __builtin_inf()); }
  Value sleepUntilOthersFinish();
  // Runs next now, leaving the running coroutine out of the queue, or at one of its ends.
  enum class Requeue : uint8_t { No, Front, Back };
  Value resume(Coroutine& next, Requeue requeue = Requeue::No);

  List* queue = nullptr;
  StackCache stacks;

  // For the EventLoop, whose users count here the coroutines that wait for it. While there are any,
  // awaitEvents is called instead of sleeping, and now and then with 0 seconds. It calls
  // moveToBack() for those whose event has come, runs no Io code, and returns after at most
  // `seconds`, which may be infinite.
  size_t pausedForEvents = 0;
  void (*awaitEvents)(State& state, double seconds) = nullptr;

private:
  void enqueue(Coroutine& coroutine, size_t index);
  Value sleep(Coroutine::Sleep reason, double wakeTime);

  // The next to run, after waiting for one if need be. Null if none ever will.
  Coroutine* takeNext();
  Coroutine* takeAwake();
  Coroutine* makeInterrupter();
  void wakeThoseDue();
  bool idle();
  [[nodiscard]] bool mayQueue(const Coroutine& coroutine) const;
  bool isTimeToPoll();
  void pollEvents(double seconds);
  void awaitEventsWhileChoosing(double seconds);

  Value switchTo(Coroutine& next);
  bool provideStack(Coroutine& next);
  Value raiseNothingLeft();
  Coroutine& successorOf(Coroutine& finished);
  static void runCoroutines(void* scheduler);

  State* state_ = nullptr;
  Coroutine* main_ = nullptr;
  void (*runBody_)(State&, Coroutine&) = nullptr;
  size_t queuedCount_ = 0;  // differs from the queue's size once a program has changed that
  double earliestWakeTime_ = __builtin_inf();
  size_t sleepersToPass_ = 0;  // before the next search for those due: one search a round
  size_t turnsUntilPoll_ = 0;
  bool isChoosing_ = false;  // the current coroutine has stopped running, and so may be queued
};

}  // namespace io
