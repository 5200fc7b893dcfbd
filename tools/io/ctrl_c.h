// What Ctrl-C does. At the prompt it unwinds the running code, past any `try`. Otherwise it sends
// `System userInterruptHandler`.
#pragma once

#include "runtime/core/state.h"

namespace io {

constexpr int kStatusOfInterrupt = 130;

// Gives SIGINT to this state, which must then live as long as the process.
void catchCtrlC(State& state);
// Answers the setting before.
bool setAtPrompt(State& state, bool isAtPrompt);

// Starts that unwinding, and answers Value::stop().
Value interruptToPrompt(State& state);
// Whether it is what the value of a Stop::Unwind stands for.
bool isInterruption(State& state, Value reason);

}  // namespace io
