#include "runtime/addons/socket/event_loop.h"

#include <sys/eventfd.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "runtime/concurrency/descriptor_waits.h"
#include "runtime/core/descriptors.h"
#include "runtime/core/failure.h"

namespace io {
namespace {

constexpr double kNever = __builtin_inf();

void startTimer(uv_timer_t& timer, double seconds, uv_timer_cb ring) {
  constexpr double kLongestMilliseconds = 1e12;
  uv_update_time(timer.loop);
  const double milliseconds = std::clamp(std::ceil(seconds * 1000), 1.0, kLongestMilliseconds);
  uv_timer_start(&timer, ring, static_cast<uint64_t>(milliseconds), 0);
}

bool canOpenDescriptors(int count) {
  if (count == 0) return true;
  const int trial = withSpareDescriptors([] { return eventfd(0, EFD_CLOEXEC); });
  if (trial < 0) return false;
  const bool canOpenRest = canOpenDescriptors(count - 1);
  close(trial);
  return canOpenRest;
}

}  // namespace

EventLoop& EventLoop::of(State& state) {
  auto& loop = state.extension<EventLoop>();
  if (loop.state_ == nullptr) loop.start(state);
  return loop;
}

void EventLoop::start(State& state) {
  // One for commands and six for libuv, which aborts if it cannot have its first pipe.
  if (!canOpenDescriptors(7)) fail("unable to start the event loop: too many open files");
  const int commands = DescriptorWaits::of(state).descriptor(state);
  if (const int error = uv_loop_init(&loop_)) {
    fail({"unable to start the event loop: ", uv_strerror(error)});
  }
  if (const int error = uv_poll_init(&loop_, &commands_, commands)) {
    uv_loop_close(&loop_);
    fail({"unable to start the event loop: ", uv_strerror(error)});
  }
  state_ = &state;
  state.onDestroy.push_back([](State& ending) { of(ending).finish(); });
  uv_timer_init(&loop_, &alarm_);
  commands_.data = &state;
  uv_poll_start(&commands_, UV_READABLE, [](uv_poll_t* poll, int /*status*/, int /*events*/) {
    State& owner = *static_cast<State*>(poll->data);
    DescriptorWaits::of(owner).wakeReady(owner, 0);
  });
  Scheduler::of(state).awaitEvents = [](State& idle, double seconds) { of(idle).run(seconds); };
}

void EventLoop::run(double seconds) {
  if (seconds > 0 && seconds != kNever) {
    startTimer(alarm_, seconds, [](uv_timer_t* alarm) { uv_stop(alarm->loop); });
  }
  isRunning_ = true;
  uv_run(&loop_, seconds > 0 ? UV_RUN_ONCE : UV_RUN_NOWAIT);
  isRunning_ = false;
  uv_timer_stop(&alarm_);
}

void EventLoop::finish() {
  uv_walk(&loop_, [](uv_handle_t* handle, void*) { closeHandle(*handle); }, nullptr);
  uv_run(&loop_, UV_RUN_DEFAULT);
  uv_loop_close(&loop_);
}

void EventLoop::wake(Coroutine& coroutine) {
  Scheduler& scheduler = Scheduler::of(*state_);
  --scheduler.pausedForEvents;
  scheduler.moveToBack(coroutine);
  // After a timer's callback, libuv would still go on to sleep.
  if (isRunning_) uv_stop(&loop_);
}

template <class Test>
void Waiters::wakeIf(Test test) {
  for (Waiter** link = &first_; *link != nullptr;) {
    Waiter& waiter = **link;
    if (test(waiter)) {
      *link = waiter.next;
      loop_.wake(*waiter.coroutine);
    } else {
      link = &waiter.next;
    }
  }
}

bool Waiters::wait(double deadline, int events) {
  if (schedulerTime() >= deadline) return false;
  State& state = loop_.state();
  Scheduler& scheduler = Scheduler::of(state);
  auto* waiter =
      new (state.heap.allocate(sizeof(Waiter))) Waiter{&scheduler.current(), deadline, events};
  Waiter** last = &first_;
  while (*last != nullptr) last = &(*last)->next;
  *last = waiter;
  ringBy(deadline);
  ++scheduler.pausedForEvents;
  const Value outcome = scheduler.pause();
  // It is still listed if something else resumed it. Waking a running coroutine only unlists it.
  wakeIf([waiter](const Waiter& each) { return &each == waiter; });
  checked(outcome);
  return true;
}

void Waiters::wake(int events) {
  wakeIf([events](const Waiter& each) { return (each.events & events) != 0; });
}

void Waiters::close() {
  wake();
  closeHandle(timer_);
}

void Waiters::ringBy(double deadline) {
  if (timer_.loop == nullptr) {
    uv_timer_init(loop_.handle(), &timer_);
    timer_.data = this;
  }
  if (deadline >= ringTime_) return;
  ringTime_ = deadline;
  startTimer(timer_, deadline - schedulerTime(),
             [](uv_timer_t* timer) { static_cast<Waiters*>(timer->data)->wakeOverdue(); });
}

void Waiters::wakeOverdue() {
  ringTime_ = kNever;
  wakeIf([now = schedulerTime()](const Waiter& each) { return each.deadline <= now; });
  for (const Waiter* each = first_; each != nullptr; each = each->next) ringBy(each->deadline);
}

}  // namespace io
