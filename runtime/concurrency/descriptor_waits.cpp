#include "runtime/concurrency/descriptor_waits.h"

#include <sys/epoll.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "runtime/concurrency/scheduler.h"
#include "runtime/core/failure.h"

namespace io {

DescriptorWaits& DescriptorWaits::of(State& state) { return state.extension<DescriptorWaits>(); }

int DescriptorWaits::descriptor(State& state) {
  if (epoll_ >= 0) return epoll_;
  epoll_ = epoll_create1(EPOLL_CLOEXEC);
  if (epoll_ < 0) fail("unable to wait for events: too many open files");
  state.onDestroy.push_back([](State& ending) { close(of(ending).epoll_); });
  return epoll_;
}

void DescriptorWaits::awaitReadable(State& state, std::span<const int> descriptors) {
  Scheduler& scheduler = Scheduler::of(state);
  const int epoll = descriptor(state);
  if (scheduler.awaitEvents == nullptr) {
    scheduler.awaitEvents = [](State& idle, double seconds) { of(idle).wakeReady(idle, seconds); };
  }
  waiting_.resize(std::max<size_t>(waiting_.size(), std::ranges::max(descriptors) + 1));

  bool isWatched = true;
  for (const int each : descriptors) {
    if (each < 0) continue;
    epoll_event event{EPOLLIN | EPOLLONESHOT, {.fd = each}};
    isWatched = isWatched && epoll_ctl(epoll, EPOLL_CTL_ADD, each, &event) == 0;
    waiting_[each] = &scheduler.current();
  }
  ++scheduler.pausedForEvents;
  const Value outcome = isWatched ? scheduler.sleepUntilWoken() : state.nil;
  --scheduler.pausedForEvents;
  for (const int each : descriptors) {
    if (each < 0) continue;
    epoll_ctl(epoll, EPOLL_CTL_DEL, each, nullptr);
    waiting_[each] = nullptr;
  }
  checked(outcome);
  if (!isWatched) fail("unable to wait for events: the system can watch no more descriptors");
}

void DescriptorWaits::wakeReady(State& state, double seconds) {
  constexpr int kBatch = 64;
  constexpr double kLongestMilliseconds = 1e9;
  epoll_event events[kBatch];
  const double milliseconds = std::min(std::ceil(seconds * 1000), kLongestMilliseconds);
  const int count = epoll_wait(epoll_, events, kBatch, static_cast<int>(milliseconds));
  for (int i = 0; i < count; ++i) Scheduler::of(state).moveToBack(*waiting_[events[i].data.fd]);
}

}  // namespace io
