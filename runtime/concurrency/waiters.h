// The coroutines that wait on one thing, each for some of its events and until its own deadline.
// Whoever owns the list keeps it, and so them, alive.
#pragma once

#include "runtime/concurrency/event_loop.h"
#include "runtime/concurrency/scheduler.h"

namespace io {

class Waiters final : private Timer {
public:
  static constexpr int kAnyEvent = -1;

  explicit Waiters(EventLoop& loop) : loop_(loop) {}

  // Pauses the running coroutine until a wake() or the deadline, a schedulerTime(). A program may
  // resume it sooner, so callers check again what they wait for. False, at once, if the deadline
  // has passed. Leaves the primitive if the coroutine is sent a stop.
  bool wait(double deadline, int events = kAnyEvent);
  void wake(int events = kAnyEvent);
  // Wakes everybody. Nobody may wait afterwards.
  void close();

private:
  struct Waiter {
    Coroutine* coroutine;
    double deadline;
    int events;
    Waiter* next = nullptr;
  };

  template <class Test>
  void wakeIf(Test test);
  void checkBy(double deadline);
  void onTime() override;

  EventLoop& loop_;
  Waiter* first_ = nullptr;
};

}  // namespace io
