// From source to Messages, among which operators are still plain ones. A syntax error fail()s.
#pragma once

#include "runtime/core/message.h"
#include "runtime/syntax/token.h"

namespace io {

// Source without any message gives the message `nil`.
Message* parse(State& state, std::string_view source, Symbol* label);

// The tokens that count: no comments or needless terminators, and square and curly brackets with
// their names.
GcVector<syntax::Token> tokenize(State& state, std::string_view source, Symbol* label);

// What a number or quote token stands for; unset for the other kinds.
Value literalValue(State& state, const syntax::Token& token);

}  // namespace io
