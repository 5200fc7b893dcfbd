// A State has one send observer. This shares it, so that a program in a Sandbox cannot remove its
// limits by switching the Debugger off.
#pragma once

#include "runtime/core/state.h"

namespace io {

using SendHook = decltype(State::sendObserver);

// Hooks run in the order they were added, until one answers a stop. Adding twice adds once.
void addSendHook(State& state, SendHook hook);
void removeSendHook(State& state, SendHook hook);

}  // namespace io
