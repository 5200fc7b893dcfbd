// The prompt's `help`, from the doc lines.
#pragma once

#include "runtime/core/message.h"

namespace io {

extern const char* const kPromptHelp;

// topic is code that names an object or a slot (`List`, `List append`), or a slot's name in quotes.
// All of it but a final slot name is evaluated in context. May fail().
Text helpOn(State& state, Message& topic, Value context);

}  // namespace io
