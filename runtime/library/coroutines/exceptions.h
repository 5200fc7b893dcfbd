// Consuming and reporting exceptions.
#pragma once

#include "runtime/core/state.h"

namespace io {

// Consumes the pending exception, attaches State::trace to it, and answers it.
Value takeException(State& state);

// Makes an exception that was consumed pending again, keeping the frames that it has left so far.
Value raiseAgain(State& state, Value exception);

// What `showStack` prints, with its blank first and last lines. May run Io code to turn the error
// into text, so call it inside enterState and with no stop pending. Leaves no stop pending.
Text exceptionReport(State& state, Value exception);

}  // namespace io
