// Calling C code that may use IoState.h.
#pragma once

#include "runtime/api/handles.h"
#include "runtime/core/stack.h"

namespace io {

// Whether the running stack has the room that ordinary C code takes for granted.
bool hasRoomForC(const State& state);

// Answers work(host), run with that room. Leaves the primitive if the C code failed.
template <class Work>
Value callC(State& state, Work work) {
  auto run = [&]() -> Value {
    IoState& host = IoState::of(state);
    const Value result = work(host);
    host.resumeParked();
    return result;
  };
  if (hasRoomForC(state)) return run();
  return checked(runOnNewSegment(
      state, [](void* data) { return (*static_cast<decltype(run)*>(data))(); }, &run));
}

}  // namespace io
