// The rules of `name = value` that all tiers share.
#pragma once

#include "runtime/core/locals.h"

namespace io {

// Fails when the receiver neither has nor inherits the slot.
void requireSlot(State& state, Value receiver, Symbol* name);

// What a Locals takes for an existing variable.
bool isUpdatableIn(State& state, Locals& locals, Symbol* name);

}  // namespace io
