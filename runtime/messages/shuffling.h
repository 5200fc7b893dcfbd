// Turns operators and assignments into messages with arguments: `a + b` into `a +(b)`.
#pragma once

#include "runtime/core/message.h"
#include "runtime/messages/operators.h"

namespace io {

// Works in place, and the first message of every chain stays first. No message may be reachable
// from root in two ways. source is what root was parsed from, or empty: it gives errors a column.
void shuffle(State& state, Message& root, Operators operators, std::string_view source);

}  // namespace io
