// From message trees to bytecode. Each function answers null for code that is too large or too
// irregular, which then runs as a tree.
#pragma once

#include "interp/chunk.h"

namespace io {

// name and firstSelf, which may be unset, are those of the call that needs the chunk.
Chunk* compileMethod(State& state, Code& code, Symbol* name, Value firstSelf);
// Stops before end, which is null or follows a terminator.
Chunk* compileChain(State& state, Message* first, Chunk::Kind kind, const Message* end = nullptr);
// The loop of a message that sends map, select, detect or reduce.
Chunk* compileCollection(State& state, Message* message, Primitive& collection);

}  // namespace io
