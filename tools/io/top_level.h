// Running code with no caller left to take its stops.
#pragma once

#include "runtime/core/state.h"

namespace io {

struct Outcome {
  bool hasExited = false;      // by `System exit`
  int status = 0;              // for the process, if it ends here
  bool isInterrupted = false;  // by Ctrl-C at the prompt
};

// Enters the state and runs work, which may fail(). An exception is reported and gives status 1; a
// stray return, break or continue just ends the work.
Outcome runAtTopLevel(State& state, Value (*work)(State& state, std::string_view text),
                      std::string_view text);
// The same for a file, which runs in the Lobby.
Outcome runFileAtTopLevel(State& state, std::string_view path);

// For a primitive that has run code in this way: the stop that passes the outcome on, or else nil.
Value passOn(State& state, Outcome outcome);

// The label of code typed at the prompt or given to -e.
constexpr std::string_view kCommandLineLabel = "Command Line";

}  // namespace io
