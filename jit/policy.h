// When to compile, what, and when to compile it again.
#pragma once

#include "jit/compiled_code.h"

namespace io {

// Compiled code is leaving with these frames. count is how often it has left this way.
void noteExit(State& state, CompiledCode& code, ExitPoint exit, uint32_t& count,
              const FrameState& frames);

}  // namespace io
