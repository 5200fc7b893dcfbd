// What this folder adds to a new state.
#pragma once

namespace io {

struct State;

void installSyntax(State& state);  // Message, OperatorTable and Compiler

}  // namespace io
