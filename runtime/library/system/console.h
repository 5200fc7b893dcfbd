// Waiting for what a person types, in a way that Ctrl-C can end.
#pragma once

#include <cstdio>
#include <optional>

#include "runtime/core/state.h"

namespace io {

bool hasBufferedInput(const FILE* file);
// Whether a read from the file would return at once, after waiting up to that long for it to.
bool isReadable(FILE* file, double seconds);
// Waits until it would, serving interrupts. May fail().
void awaitInput(State& state, FILE* file);

// Whether standard input and output are a terminal on which a line can be edited.
bool hasTerminal(const State& state);
// Shows the prompt and reads a line of standard input, without its end. Empty at the end of input.
std::optional<Text> readPlainLine(State& state, std::string_view prompt);

}  // namespace io
