// CLI: the command line and the prompt as Io programs see them.
#pragma once

#include "runtime/core/state.h"

namespace io {

// Also gives the Lobby `exit` and `_`, which scripts have too.
void installCli(State& state);

}  // namespace io
