// What the report of an exception adds to help with finding the mistake.
#pragma once

#include "runtime/core/state.h"

namespace io {

// The source line of a compile error or of bad JSON with a caret below it, or nothing.
Text sourceExcerpt(State& state, Value exception);
// If the error is that of an unknown message, a line that names a similar slot. Else nothing.
Text spellingHint(State& state, std::string_view error, std::span<const TraceEntry> trace);

}  // namespace io
