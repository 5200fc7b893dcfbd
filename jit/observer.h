// What the JIT tells a profiler.
#pragma once

#include "runtime/core/state.h"

namespace io {

struct CompiledCode;

// In State::extension. Neither function may run Io code.
struct JitObserver {
  void (*onCompiled)(State& state, CompiledCode& code) = nullptr;
  // A loop is about to leave for an interrupt. State::frame is its record, not yet inflated.
  void (*onInterrupted)(State& state) = nullptr;
};

}  // namespace io
