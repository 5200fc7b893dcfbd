// The order of Lists and Maps, which may hold one another to any depth, and in cycles.
#pragma once

#include "runtime/core/state.h"

namespace io {

// For two Lists or two Maps. Cyclic ones are equal if no path through them meets a difference.
int compareContainers(State& state, Object& left, Object& right);

}  // namespace io
