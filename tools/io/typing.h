// Reading code that is still being typed. Nothing here runs it.
#pragma once

#include "runtime/core/list.h"

namespace io {

// Whether a bracket, a triple quote or a comment is still open, or the last line is continued.
bool needsMoreLines(std::string_view source);

// The sorted names that the last word of source may become. They are the slots of the value before
// that word, as far as literals, clones and slots that hold plain values reveal it.
List& completionsOf(State& state, std::string_view source, Value context);

}  // namespace io
