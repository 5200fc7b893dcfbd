#pragma once

#include "runtime/syntax/template.h"

namespace io {

// The template's text as an immutable Sequence, with its code evaluated in context. May answer a
// stop, or fail().
Value interpolate(State& state, const Template& parsed, Value context);

}  // namespace io
