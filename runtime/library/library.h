// The built-in protos.
#pragma once

#include "runtime/core/state.h"

namespace io {

// A new Io world with every built-in proto.
State* createState();

}  // namespace io
