// One state's libuv loop, in which its Scheduler sleeps, and the coroutines that wait for it.
//
// Handles live in collected memory. libuv links each to the loop until it is closed, which keeps
// alive both the object around the handle and the coroutines that wait there. Callbacks run no Io
// code: they only put coroutines back in the queue.
#pragma once

#include <uv.h>

#include "runtime/concurrency/scheduler.h"

namespace io {

class EventLoop {
public:
  // Starts the loop on first use. May fail().
  static EventLoop& of(State& state);

  uv_loop_t* handle() { return &loop_; }
  [[nodiscard]] State& state() const { return *state_; }

private:
  friend class Waiters;

  void start(State& state);
  void run(double seconds);
  void finish();
  void wake(Coroutine& coroutine);

  State* state_ = nullptr;
  uv_loop_t loop_{};
  uv_timer_t alarm_{};    // ends a wait when the Scheduler has something to do
  uv_poll_t commands_{};  // watches the runtime's own DescriptorWaits
  bool isRunning_ = false;
};

// The coroutines that wait on one thing, each for some of its events.
class Waiters {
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
  void ringBy(double deadline);
  void wakeOverdue();

  EventLoop& loop_;
  Waiter* first_ = nullptr;
  // The timer is left running when a wait ends, so that the next wait need not touch it.
  uv_timer_t timer_{};
  double ringTime_ = __builtin_inf();
};

template <class Handle>
void closeHandle(Handle& handle) {
  auto* base = reinterpret_cast<uv_handle_t*>(&handle);
  if (base->loop != nullptr && uv_is_closing(base) == 0) uv_close(base, nullptr);
}

}  // namespace io
