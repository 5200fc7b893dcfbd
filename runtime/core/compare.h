// Io's built-in identity, equality and order. They wait for futures, so they may fail().
#pragma once

#include "runtime/core/state.h"

namespace io {

bool identical(State& state, Value left, Value right);
bool equal(State& state, Value left, Value right);
// -1, 0 or 1: a total order, with NaN after every other number and different types apart.
int compare(State& state, Value left, Value right);

}  // namespace io
