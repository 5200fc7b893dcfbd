#include "runtime/addons/socket/channel.h"

#include <poll.h>
#include <sys/epoll.h>
#include <unistd.h>

#include <algorithm>
#include <cassert>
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
    if (isStarted) return;
    EventLoop::of(state);
    state.onDestroy.push_back([](State& ending) {
      for (Channel* channel : ending.extension<Registry>().channels) channel->close();
    });
    isStarted = true;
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

  bool isStarted = false;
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
  // Closing alone leaves it watched while it has a duplicate. EventLoop::unwatch() is not for other
  // threads, so the loop keeps the listener until the number is used again.
  if (epoll >= 0) epoll_ctl(epoll, EPOLL_CTL_DEL, open, nullptr);
  ::close(open);
}

void Channel::close() {
  descriptor_.close();
  waiters_.close();
}

bool Channel::wait(Event event, double deadline) {
  assert(isOpen());
  callsSinceWait_ = 0;
  if (descriptor_.epoll < 0) {
    if (!loop_.watch(descriptor(), EPOLLIN | EPOLLOUT | EPOLLPRI | EPOLLRDHUP | EPOLLET, *this)) {
      failWithReason(loop_.state(), {"unable to wait for a socket"});
    }
    descriptor_.epoll = loop_.epollDescriptor();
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

void Channel::onReady(int /*descriptor*/, uint32_t events) {
  const bool isOdd = (events & ~(EPOLLIN | EPOLLOUT)) != 0;
  const bool isReadable = isOdd || (events & EPOLLIN) != 0;
  const bool isWritable = isOdd || (events & EPOLLOUT) != 0;
  hasOddEvent_ = hasOddEvent_ || isOdd;
  if (isReadable) isDrained_ = false;
  waiters_.wake((isReadable ? kReadable : 0) | (isWritable ? kWritable : 0));
}

}  // namespace io
