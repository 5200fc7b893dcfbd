// From tokens to a tree in which operators are still plain messages.
#pragma once

#include "runtime/syntax/lexer.h"

namespace io {

// Source without any message gives the message `nil`.
Message* parse(State& state, std::string_view source, Symbol* label);

// The tokens that count: no needless terminators, and square and curly brackets with their names.
GcVector<Token> tokenize(State& state, std::string_view source, Symbol* label);

}  // namespace io
