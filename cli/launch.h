// Doing what the command line asks for.
#pragma once

#include "cli/options.h"

namespace io {

// Answers the exit status.
int launch(State& state, const Options& options);

}  // namespace io
