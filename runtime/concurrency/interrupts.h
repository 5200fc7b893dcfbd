// Interrupts: asking a running state, from a signal handler or another thread, to call a function
// at its next safe point. Ctrl-C is one source; a sampling profiler could be another.
//
// Loops test State::interruptRequested. Activations test only State::stackLimit, so a request also
// raises that, and runOnNewSegment() puts it back and serves the request.
#pragma once

#include "runtime/core/state.h"

namespace io {

class InterruptSource {
public:
  enum class Urgency : uint8_t {
    WhileRunning,  // served when Io code next runs
    Urgent,        // also cuts short sleeps, waits for input and a Sandbox's code
  };

  // serve may run Io code and may fail(). It answers a stop, or anything else to go on.
  static InterruptSource& add(State& state, Urgency urgency, Value (*serve)(State& state));

  // Async-signal-safe. Requests that come before the first is served count as one.
  void request();
  // Answers whether there was a request, which is now dropped.
  bool withdraw() { return __atomic_exchange_n(&isPending_, false, __ATOMIC_SEQ_CST); }
  [[nodiscard]] bool isPending() const { return __atomic_load_n(&isPending_, __ATOMIC_SEQ_CST); }

private:
  friend struct Interrupts;

  State* state_ = nullptr;
  struct Interrupts* all_ = nullptr;
  Value (*serve_)(State& state) = nullptr;
  Urgency urgency_ = Urgency::WhileRunning;
  bool isPending_ = false;
};

// One state's sources, in State::extension.
struct Interrupts {
  // Not every wait ends when a signal comes, so while there are sources none lasts longer.
  static constexpr double kLongestWait = 0.1;

  static Value serve(State& state);
  static bool isUrgent(State& state);

  GcVector<InterruptSource*> sources;
  InterruptSource* volatile relay = nullptr;  // of another state; it gets urgent requests too
};

// For a primitive that may run long or block, at a point where Io code may run. May fail().
void pollInterrupts(State& state);

// Sets State::stackLimit without losing a request.
inline void setStackLimit(State& state, const char* limit) {
  __atomic_store_n(&state.stackLimit, limit, __ATOMIC_RELAXED);
  __atomic_signal_fence(__ATOMIC_SEQ_CST);
  if (state.interruptRequested) state.stackLimit = reinterpret_cast<const char*>(INTPTR_MAX);
}

}  // namespace io
