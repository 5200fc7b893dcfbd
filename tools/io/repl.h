// The interactive prompt. It does its work through the slots of CLI, which a user may replace.
#pragma once

#include "tools/io/top_level.h"

namespace io {

// In State::extension.
struct Prompt {
  Value cli;
  bool isRunning = false;
  Value lineReader;  // ReadLine; unset if lines are read plainly
  Text historyPath;  // empty if the history is not saved
  Text entry;
};

// Reads, evaluates and prints until `exit`, `CLI stop` or the end of standard input.
Outcome runPrompt(State& state);

// The work of `CLI doLine`. code is a Message or source text. May fail().
Value evaluateAndPrint(State& state, Value cli, Value code);

}  // namespace io
