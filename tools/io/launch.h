// Doing what the command line asks for.
#pragma once

#include "tools/io/options.h"
#include "tools/io/top_level.h"

namespace io {

// Answers the exit status.
int launch(State& state, const Options& options);

// The steps of that, for the CLI object.
Outcome runStartUpFile(State& state);
// Ignores the flags that choose a tier. Fails if the words are no valid command line.
Outcome runCommandLine(State& state, std::span<const char* const> words);
// script is null if there is none.
void setLaunchScript(State& state, const char* script);
Text versionText(State& state);

}  // namespace io
