// The one place where a state waits for descriptors: an epoll instance, with timers. It serves
// commands, sockets, libcurl and the resolver's threads, and the Scheduler sleeps in it.
//
// Listeners and timers live in collected memory. Their callbacks run no Io code: they only put
// coroutines back in the queue.
#pragma once

#include <sys/epoll.h>

#include <boost/intrusive/set.hpp>
#include <string_view>

#include "runtime/core/state.h"

namespace io {

class DescriptorListener {
public:
  // events are epoll's.
  virtual void onReady(int descriptor, uint32_t events) = 0;

protected:
  ~DescriptorListener() = default;
};

// The loop links it without allocating, so a callback from C code may set it.
class Timer : public boost::intrusive::set_base_hook<> {
public:
  virtual void onTime() = 0;

  // A schedulerTime(), or infinity while it is not set.
  [[nodiscard]] double dueTime() const { return dueTime_; }
  friend bool operator<(const Timer& a, const Timer& b) { return a.dueTime_ < b.dueTime_; }

protected:
  ~Timer() = default;

private:
  friend class EventLoop;

  double dueTime_ = __builtin_inf();
};

class EventLoop {
public:
  // Starts the loop on first use. Without a descriptor for that, it fails as unable to do the task.
  static EventLoop& of(State& state, std::string_view task = "start the event loop");

  [[nodiscard]] State& state() const { return *state_; }
  // Closed after whatever started later is destroyed.
  [[nodiscard]] int epollDescriptor() const { return epoll_; }

  // Starts watching, or changes the events, and keeps the listener alive. False, with errno set, if
  // the system refuses.
  [[nodiscard]] bool watch(int descriptor, uint32_t events, DescriptorListener& listener);
  // Comes before closing the descriptor. Harmless if it is not watched.
  void unwatch(int descriptor);

  // It runs once, no sooner than that schedulerTime(). Replaces an earlier setting.
  void setTimer(Timer& timer, double time);
  void cancelTimer(Timer& timer);

private:
  void start(State& state, std::string_view task);
  void run(double seconds);
  void reportReady(double seconds);
  void runDueTimers();

  State* state_ = nullptr;
  int epoll_ = -1;
  GcVector<DescriptorListener*> listeners_;  // indexed by descriptor
  boost::intrusive::multiset<Timer> timers_;
};

}  // namespace io
