// Text as it is written in Io source.
#pragma once

#include "runtime/core/heap.h"

namespace io {

struct Sequence;

// The escaped text in double quotes, as UTF-8.
Text quoted(const Sequence& text);

}  // namespace io
