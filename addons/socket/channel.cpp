#include "addons/socket/channel.h"

#include <poll.h>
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

  void add(State& state, Channel* channel) {
    if (channels.capacity() == 0) {
      state.onDestroy.push_back([](State& ending) {
        for (Channel* each : ending.extension<Registry>().channels) each->close();
      });
    }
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

  GcVector<Channel*> channels;
  size_t stillOpen = 0;  // after the last collection
};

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
  closeHandle(poll_);
  ::close(std::exchange(descriptor_, -1));
}

bool Channel::wait(Event event, double deadline) {
  callsSinceWait_ = 0;
  if (event != kWriterDone && (watched_ & event) == 0) watch(watched_ | event);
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

void Channel::watch(int events) {
  if (poll_.loop == nullptr) {
    if (const int error = uv_poll_init_socket(loop_.handle(), &poll_, descriptor_)) {
      fail({"unable to wait for a socket: ", uv_strerror(error)});
    }
    poll_.data = this;
  }
  watched_ = events;
  uv_poll_start(&poll_, events, [](uv_poll_t* poll, int status, int ready) {
    static_cast<Channel*>(poll->data)->wakeReady(status, ready);
  });
}

void Channel::wakeReady(int status, int events) {
  if (status < 0) {
    // libuv has stopped watching. The next system call tells each waiter what went wrong.
    watched_ = 0;
    waiters_.wake();
  } else if (const int unwanted = events & ~waiters_.wake(events)) {
    watch(watched_ & ~unwanted);
  }
}

}  // namespace io
