// An open, non-blocking socket descriptor and the coroutines that wait for it.
//
// It is closed some time after its owner becomes unreachable, or when its state is destroyed.
#pragma once

#include "addons/socket/event_loop.h"

namespace io {

class Channel {
public:
  enum Event : uint8_t { kReadable = UV_READABLE, kWritable = UV_WRITABLE, kWriterDone = 64 };

  // Takes over the descriptor.
  static Channel& adopt(State& state, Object& owner, int descriptor);
  // Collects, and closes the channels whose owners are gone.
  static void closeForgotten(State& state);

  Channel(EventLoop& loop, int descriptor, WeakCell* owner)
      : loop_(loop), descriptor_(descriptor), owner_(owner), waiters_(loop) {}

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] bool isOpen() const { return descriptor_ >= 0; }
  // Wakes those who wait.
  void close();

  // As Waiters::wait. The channel is open, but may not be afterwards.
  bool wait(Event event, double deadline);
  // The same, but no other coroutine runs meanwhile.
  [[nodiscard]] bool block(Event event, double deadline) const;
  // Counts a system call, and says when so many have needed no wait that others deserve a turn.
  bool hasHadItsShare() { return ++callsSinceWait_ % kCallsPerTurn == 0; }
  void endWrite();

  int family = 0;
  bool isStream = true;
  bool isUnused = false;        // neither bound nor connected, so its family can still change
  bool isDrained = false;       // the last read took everything, so the next may as well wait first
  Coroutine* writer = nullptr;  // in the middle of a write, which others must not cut into

private:
  struct Registry;
  static constexpr uint32_t kCallsPerTurn = 64;

  void watch(int events);
  void wakeReady(int status, int events);

  EventLoop& loop_;
  int descriptor_;
  // Changing this costs system calls, so an event stays until it comes with nobody waiting.
  int watched_ = 0;
  uint32_t callsSinceWait_ = 0;
  WeakCell* owner_;
  Waiters waiters_;
  uv_poll_t poll_{};
};

}  // namespace io
