// From source text to a message tree.
#pragma once

#include "runtime/core/message.h"

namespace io {

// Lexes, parses and shuffles with the state's OperatorTable. A syntax error fail()s.
Message* compileSource(State& state, std::string_view utf8, Symbol* label);

// The same, for text that is evaluated and dropped (doString, interpolate): while the operator
// table stays as it is, equal text and label give the same tree, unless that was edited.
Message* compileSourceCached(State& state, std::string_view utf8, Symbol* label);

// For the runtime's own Io source: always with the standard operators, and runs no Io code.
Message* compileBuiltinSource(State& state, std::string_view utf8);

}  // namespace io
