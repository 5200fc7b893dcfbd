#include "addons/socket/channel.h"

#include <poll.h>
#include <sys/epoll.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "runtime/core/failure.h"
#include "runtime/library/system/descriptors.h"
#include "runtime/library/system/native.h"

namespace io {

struct Channel::Registry {
  // A descriptor weighs nothing in the collected heap, so their number has to prompt collections.
  static constexpr size_t kLeastGrowth = 256;

  // May fail().
  void start(State& state) {
    if (epoll >= 0) return;
    EventLoop& loop = EventLoop::of(state);
    epoll = withSpareDescriptors([] { return epoll_create1(EPOLL_CLOEXEC); });
    if (epoll < 0) failWithReason(state, {"unable to wait for sockets"});
    uv_poll_init(loop.handle(), &poll, epoll);
    poll.data = this;
    uv_poll_start(&poll, UV_READABLE, [](uv_poll_t* handle, int /*status*/, int /*events*/) {
      static_cast<Registry*>(handle->data)->wakeReady();
    });
    state.onDestroy.push_back([](State& ending) { ending.extension<Registry>().finish(); });
  }

  void finish() {
    for (Channel* channel : channels) channel->close();
    closeHandle(poll);
    ::close(epoll);
  }

  void wakeReady() const {
    constexpr int kBatch = 128;
    epoll_event events[kBatch];
    for (int count = kBatch; count == kBatch;) {
      count = epoll_wait(epoll, events, kBatch, 0);
      for (int i = 0; i < count; ++i) {
        static_cast<Channel*>(events[i].data.ptr)->wakeReady(events[i].events);
      }
    }
  }

  void add(State& state, Channel* channel) {
    const size_t limit = 2 * stillOpen + kLeastGrowth;
    if (channels.size() >= 2 * limit) {
      sweep();
      if (channels.size() >= limit) closeForgotten(state);
      stillOpen = std::min(stillOpen, channels.size());
    }
    channels.push_back(channel);
  }

  void sweep() {
    for (Channel*& channel : channels) {
      if (channel->owner_->get() == nullptr) channel->close();
      if (!channel->isOpen()) channel = nullptr;
    }
    std::erase(channels, nullptr);
  }

  int epoll = -1;
  uv_poll_t poll{};
  GcVector<Channel*> channels;
  size_t stillOpen = 0;  // after the last collection
};

void Channel::prepare(State& state) { state.extension<Registry>().start(state); }

Channel& Channel::adopt(State& state, Object& owner, int descriptor) {
  auto* channel = gcNew<Channel>(EventLoop::of(state), descriptor, WeakCell::to(&owner));
  state.extension<Registry>().add(state, channel);
  return *channel;
}

void Channel::closeForgotten(State& state) {
  collectNow();
  auto& registry = state.extension<Registry>();
  registry.sweep();
  registry.stillOpen = registry.channels.size();
}

void Channel::close() {
  if (!isOpen()) return;
  waiters_.close();
  // Closing would not do that while the descriptor has a duplicate.
  if (epoll_ >= 0) epoll_ctl(epoll_, EPOLL_CTL_DEL, descriptor_, nullptr);
  ::close(std::exchange(descriptor_, -1));
}

bool Channel::wait(Event event, double deadline) {
  callsSinceWait_ = 0;
  if (epoll_ < 0) {
    State& state = loop_.state();
    const int epoll = state.extension<Registry>().epoll;
    epoll_event wanted{EPOLLIN | EPOLLOUT | EPOLLPRI | EPOLLRDHUP | EPOLLET, {this}};
    if (epoll_ctl(epoll, EPOLL_CTL_ADD, descriptor_, &wanted) != 0) {
      failWithReason(state, {"unable to wait for a socket"});
    }
    epoll_ = epoll;
  }
  return waiters_.wait(deadline, event);
}

bool Channel::block(Event event, double deadline) const {
  constexpr double kLongestMilliseconds = 1e9;
  const double milliseconds = std::ceil((deadline - schedulerTime()) * 1000);
  if (milliseconds <= 0) return false;
  flushOutput(loop_.state());
  pollfd wanted{descriptor_, static_cast<short>(event == kReadable ? POLLIN : POLLOUT), 0};
  poll(&wanted, 1, static_cast<int>(std::min(milliseconds, kLongestMilliseconds)));
  return true;
}

void Channel::endWrite() {
  writer = nullptr;
  waiters_.wake(kWriterDone);
}

void Channel::wakeReady(uint32_t events) {
  const bool isOdd = (events & ~(EPOLLIN | EPOLLOUT)) != 0;
  const bool isReadable = isOdd || (events & EPOLLIN) != 0;
  const bool isWritable = isOdd || (events & EPOLLOUT) != 0;
  hasOddEvent_ = hasOddEvent_ || isOdd;
  if (isReadable) isDrained_ = false;
  waiters_.wake((isReadable ? kReadable : 0) | (isWritable ? kWritable : 0));
}

}  // namespace io
