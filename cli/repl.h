// The interactive prompt.
#pragma once

#include "runtime/core/state.h"

namespace io {

// Gives the Lobby `exit` and `_`, which scripts have too.
void definePromptSlots(State& state);

// Reads, evaluates and prints until `exit` or the end of standard input. Answers the exit status.
int runPrompt(State& state);

}  // namespace io
