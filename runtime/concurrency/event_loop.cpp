#include "runtime/concurrency/event_loop.h"

#include <unistd.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "runtime/concurrency/scheduler.h"
#include "runtime/core/descriptors.h"
#include "runtime/core/failure.h"

namespace io {

EventLoop& EventLoop::of(State& state, std::string_view task) {
  auto& loop = state.extension<EventLoop>();
  if (loop.state_ == nullptr) loop.start(state, task);
  return loop;
}

void EventLoop::start(State& state, std::string_view task) {
  epoll_ = withSpareDescriptors([] { return epoll_create1(EPOLL_CLOEXEC); });
  if (epoll_ < 0) fail({"unable to ", task, ": too many open files"});
  state_ = &state;
  state.onDestroy.push_back([](State& ending) { close(of(ending).epoll_); });
  Scheduler::of(state).awaitEvents = [](State& idle, double seconds) { of(idle).run(seconds); };
}

bool EventLoop::watch(int descriptor, uint32_t events, DescriptorListener& listener) {
  assert(descriptor >= 0);
  if (std::cmp_greater_equal(descriptor, listeners_.size())) listeners_.resize(descriptor + 1);
  epoll_event wanted{events, {.fd = descriptor}};
  const bool isChanged = listeners_[descriptor] == &listener &&
                         epoll_ctl(epoll_, EPOLL_CTL_MOD, descriptor, &wanted) == 0;
  if (!isChanged && epoll_ctl(epoll_, EPOLL_CTL_ADD, descriptor, &wanted) != 0) return false;
  listeners_[descriptor] = &listener;
  return true;
}

void EventLoop::unwatch(int descriptor) {
  assert(descriptor >= 0);
  if (std::cmp_greater_equal(descriptor, listeners_.size())) return;
  if (std::exchange(listeners_[descriptor], nullptr) == nullptr) return;
  epoll_ctl(epoll_, EPOLL_CTL_DEL, descriptor, nullptr);
}

void EventLoop::setTimer(Timer& timer, double time) {
  assert(!std::isnan(time));
  cancelTimer(timer);
  timer.dueTime_ = time;
  timers_.insert(timer);
}

void EventLoop::cancelTimer(Timer& timer) {
  if (timer.is_linked()) timers_.erase(timers_.iterator_to(timer));
  timer.dueTime_ = __builtin_inf();
}

void EventLoop::run(double seconds) {
  assert(seconds >= 0);
  if (seconds > 0 && !timers_.empty()) {
    seconds = std::clamp(timers_.begin()->dueTime_ - schedulerTime(), 0.0, seconds);
  }
  reportReady(seconds);
  if (!timers_.empty()) runDueTimers();
}

// Takes no more batches than would hold every descriptor, since some may always be ready.
void EventLoop::reportReady(double seconds) {
  constexpr int kBatch = 128;
  constexpr double kLongestMilliseconds = 1e9;
  int milliseconds = static_cast<int>(std::min(std::ceil(seconds * 1000), kLongestMilliseconds));
  epoll_event events[kBatch];
  for (size_t batches = listeners_.size() / kBatch + 1; batches > 0; --batches) {
    const int count = epoll_wait(epoll_, events, kBatch, std::exchange(milliseconds, 0));
    for (int i = 0; i < count; ++i) {
      const int descriptor = events[i].data.fd;
      // An earlier listener may have stopped watching it.
      if (auto* listener = listeners_[descriptor]) listener->onReady(descriptor, events[i].events);
    }
    if (count < kBatch) return;
  }
}

// One that is set again meanwhile waits for the next round.
void EventLoop::runDueTimers() {
  for (const double now = schedulerTime(); !timers_.empty() && timers_.begin()->dueTime_ < now;) {
    Timer& timer = *timers_.begin();
    cancelTimer(timer);
    timer.onTime();
  }
}

}  // namespace io
