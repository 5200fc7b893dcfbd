// Deep recursion continues on a further stack segment, up to a limit that raises.
#pragma once

#include "runtime/core/state.h"

namespace io {

// Code that has passed this test may use 64 KB of stack, library calls included.
inline bool stackIsLow(const State& state) {
  return static_cast<const char*>(__builtin_frame_address(0)) < state.stackLimit;
}

// Answers work(data), run on a new segment. What work throws comes back as a pending exception.
Value runOnNewSegment(State& state, Value (*work)(void* data), void* data);

// Every recursion whose depth an Io program controls goes through here. Inside a primitive, pass
// the result to checked().
template <class Work>
Value withStack(State& state, Work work) {
  if (!stackIsLow(state)) return work();
  return runOnNewSegment(
      state, [](void* data) -> Value { return (*static_cast<Work*>(data))(); }, &work);
}

// For a recursion during which no Io code may run, so it serves no interrupt. Answers false, with
// no stop pending, if there is no stack or memory to be had for work(data).
bool runUninterrupted(State& state, Value (*work)(void* data), void* data);

// The way in from outside: answers work(data), run as the state's main coroutine, with stackLimit
// and coroutine set. What work throws comes back as a pending exception. Calls may nest.
Value enterState(State& state, Value (*work)(void* data), void* data);

}  // namespace io
