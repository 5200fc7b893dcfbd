#include "runtime/addons/socket/channel.h"

#include <poll.h>
#include <sys/epoll.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "runtime/core/descriptors.h"
#include "runtime/core/failure.h"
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
    if (const int error = uv_poll_init(loop.handle(), &poll, epoll)) {
      ::close(std::exchange(epoll, -1));
      fail({"unable to wait for sockets: ", uv_strerror(error)});
    }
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

  void add(Channel* channel) {
    const size_t limit = 2 * stillOpen + kLeastGrowth;
    if (channels.size() >= 2 * limit) {
      sweep();
      if (channels.size() >= limit) {
        collectNow();
        sweep();
        stillOpen = channels.size();
      }
      stillOpen = std::min(stillOpen, channels.size());
    }
    channels.push_back(channel);
  }

  void sweep() {
    for (Channel*& channel : channels) {
      // If a finalizer closed the descriptor, the timer is still to be closed.
      if (!channel->isOpen()) std::exchange(channel, nullptr)->close();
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
  auto* channel = gcNew<Channel>(EventLoop::of(state), descriptor);
  const auto finalize = [](void* /*owner*/, void* open) {
    static_cast<Descriptor*>(open)->close();
  };
  onCollected(&owner, finalize, &channel->descriptor_);
  state.extension<Registry>().add(channel);
  return *channel;
}

void Channel::Descriptor::close() {
  // Held to the end, so that a state does not close its epoll under another thread's finalizer.
  const std::lock_guard lock(closing);
  const int open = number.exchange(-1);
  if (open < 0) return;
  // Closing would not do that while the descriptor has a duplicate.
  if (epoll >= 0) epoll_ctl(epoll, EPOLL_CTL_DEL, open, nullptr);
  ::close(open);
}

void Channel::close() {
  descriptor_.close();
  waiters_.close();
}

bool Channel::wait(Event event, double deadline) {
  callsSinceWait_ = 0;
  if (descriptor_.epoll < 0) {
    State& state = loop_.state();
    const int epoll = state.extension<Registry>().epoll;
    epoll_event wanted{EPOLLIN | EPOLLOUT | EPOLLPRI | EPOLLRDHUP | EPOLLET, {this}};
    if (epoll_ctl(epoll, EPOLL_CTL_ADD, descriptor(), &wanted) != 0) {
      failWithReason(state, {"unable to wait for a socket"});
    }
    descriptor_.epoll = epoll;
  }
  return waiters_.wait(deadline, event);
}

bool Channel::block(Event event, double deadline) const {
  constexpr double kLongestMilliseconds = 1e9;
  const double milliseconds = std::ceil((deadline - schedulerTime()) * 1000);
  if (milliseconds <= 0) return false;
  flushOutput(loop_.state());
  pollfd wanted{descriptor(), static_cast<short>(event == kReadable ? POLLIN : POLLOUT), 0};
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
