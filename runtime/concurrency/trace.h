// A long trace is shortened in the middle.
#pragma once

#include "runtime/core/state.h"

namespace io {

// In the result, an entry without a message stands for as many frames as its target says.
std::span<TraceEntry> shortened(std::span<TraceEntry> trace);

}  // namespace io
