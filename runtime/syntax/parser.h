// From tokens to a tree in which operators are still plain messages.
#pragma once

#include "runtime/syntax/message.h"

namespace io {

// Source without any message gives the message `nil`.
Message* parse(State& state, std::string_view source, Symbol* label);

}  // namespace io
