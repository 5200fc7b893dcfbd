// In a build with assertions, holds primitives to their declarations while the tests run.
#pragma once

#include "runtime/eval/primitive.h"

namespace io {

// Calls the direct entry, if there is one, and aborts if it allocates, raises, calls back, changes
// its receiver or an argument, or answers, in a way that was not declared. Answers as the entry
// does.
Value callCheckingEffects(const Primitive& primitive, const Invocation& call);

}  // namespace io
