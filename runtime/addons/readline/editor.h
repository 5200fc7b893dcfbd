// Editing one line on the terminal with libedit.
#pragma once

#include <optional>

#include "runtime/eval/block.h"

namespace io::readline {

// Empty at the end of input. completer may be null; see the slot of that name. May fail().
std::optional<Text> editLine(State& state, std::string_view prompt, Block* completer);

}  // namespace io::readline
