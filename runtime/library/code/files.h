// Running source files. These functions may fail().
#pragma once

#include "runtime/core/message.h"

namespace io {

// Evaluates the file with target as both target and context. May answer a stop.
Value runFile(State& state, std::string_view path, Value target);

}  // namespace io
