// Which names a piece of code will keep in its Locals. A wrong guess costs only speed.
#pragma once

#include "runtime/core/message.h"

namespace io {

// The literal name in setSlot("name", value) and its kin, or null.
Symbol* literalSlotName(const Message& message);

// Adds to names those that body assigns or binds. A scratch context also keeps what `=` assigns.
void findVariables(State& state, const Message* body, bool isScratch, GcVector<Symbol*>& names);

// Whether the messages from first up to end may loop, so that they are worth compiling at once.
bool mayLoop(State& state, const Message* first, const Message* end);

}  // namespace io
