// Calling C code that may use IoState.h.
#pragma once

#include "runtime/api/handles.h"
#include "runtime/core/stack.h"

namespace io {

// Whether the running stack has the room that ordinary C code takes for granted.
bool hasRoomForC(const State& state);

// Answers work(), run with that room.
template <class Work>
Value withRoomForC(State& state, Work work) {
  if (hasRoomForC(state)) return work();
  // With an interrupt pending, runOnNewSegment serves that and stays on this stack, so ask again.
  auto again = [&] { return withRoomForC(state, work); };
  return checked(runOnNewSegment(
      state, [](void* data) { return (*static_cast<decltype(again)*>(data))(); }, &again));
}

// Answers work(host), run with that room. Leaves the primitive if the C code failed.
template <class Work>
Value callC(State& state, Work work) {
  return withRoomForC(state, [&]() -> Value {
    IoState& host = IoState::of(state);
    const Value result = work(host);
    host.rethrowSaved();
    return result;
  });
}

}  // namespace io
