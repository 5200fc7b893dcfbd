// Finding the source that could tell whether a finished activation has kept its sender.
#pragma once

#include "runtime/core/message.h"

namespace io {

// Sets State::keepsSenders if this code, with all that was compiled before it, might do so. That
// takes a context as a value, and a question to a Call other than the running code's own.
void noteSenderUses(State& state, const Message& code);

// Whether the body of a method or block names its own Call, or hands out its context.
bool asksForSender(State& state, Code& code);

}  // namespace io
