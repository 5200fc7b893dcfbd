// An open, non-blocking socket descriptor and the coroutines that wait for it.
//
// It is closed when its owner is collected, or when its state is destroyed.
//
// Events are edge-triggered. Otherwise, under load, each busy socket would be reported many times
// before its coroutine got a turn.
#pragma once

#include <sys/socket.h>

#include <atomic>
#include <mutex>

#include "runtime/concurrency/waiters.h"

namespace io {

class Channel final : private DescriptorListener {
public:
  enum Event : uint8_t { kReadable = 1, kWritable = 2, kWriterDone = 4 };

  // Comes before opening a descriptor for adopt(), since it may fail().
  static void prepare(State& state);
  // Takes over the descriptor.
  static Channel& adopt(State& state, Object& owner, int descriptor);

  Channel(EventLoop& loop, int descriptor)
      : loop_(loop), descriptor_(*gcNew<Descriptor>(descriptor)), waiters_(loop) {}

  [[nodiscard]] int descriptor() const { return descriptor_.number; }
  [[nodiscard]] bool isOpen() const { return descriptor() >= 0; }
  // Wakes those who wait.
  void close();

  // As Waiters::wait. Only for an event that is known not to hold, since just a change ends it.
  // The channel is open, but may not be afterwards.
  bool wait(Event event, double deadline);
  // The same, but no other coroutine runs meanwhile.
  [[nodiscard]] bool block(Event event, double deadline) const;
  // Counts a system call, and says when so many have needed no wait that others deserve a turn.
  bool hasHadItsShare() { return ++callsSinceWait_ % kCallsPerTurn == 0; }
  void endWrite();
  // After a short read, the next may as well wait first. That saves a system call per request.
  void noteShortRead() { isDrained_ = isStream && family != AF_UNIX && !hasOddEvent_; }
  bool takeIsDrained() { return std::exchange(isDrained_, false); }

  int family = 0;
  bool isStream = true;
  bool isUnused = false;        // neither bound nor connected, so its family can still change
  Coroutine* writer = nullptr;  // in the middle of a write, which others must not cut into

private:
  struct Registry;
  // The part that the owner's finalizer closes, on any thread.
  struct Descriptor {
    void close();

    std::atomic<int> number;
    int epoll = -1;  // once it is watched
    std::mutex closing = {};
  };
  static constexpr uint32_t kCallsPerTurn = 64;

  void onReady(int descriptor, uint32_t events) override;

  EventLoop& loop_;
  Descriptor& descriptor_;
  bool isDrained_ = false;
  bool hasOddEvent_ = false;  // an end, an error or urgent data, which can follow a short read
  uint32_t callsSinceWait_ = 0;
  Waiters waiters_;
};

}  // namespace io
