// The baseline interpreter as a tier of a state.
#pragma once

#include "interp/chunk.h"

namespace io {

// Before the state runs any program. The result may be adjusted until then.
Interpreter& installInterpreter(State& state);

// The entry of a method that has no chunk yet.
Value compileAndEnter(State& state, Block* block, const CallOrigin* origin, Value target,
                      const Value* arguments);

// The valid chunk of that kind which the chain has, or null.
Chunk* existingChunk(const Message& chain, Chunk::Kind kind);

// As evaluate(), or perform() for Chunk::Kind::Message.
Value runChain(State& state, Message* chain, Chunk::Kind kind, Value target, Value context);

// Starts the chunk's code as its entry would, whatever has become of the chunk.
Value enterAfresh(State& state, Chunk& chunk, Block* block, const CallOrigin* origin, Value target,
                  const Value* arguments);

// The tree evaluator up to the end of a statement. Moves message there, since that is only known
// afterwards: any send may edit the chain.
Value walkStatement(State& state, Message*& message, Value current, Value target, Value context);

// Runs a Collect instruction of the running frame.
Value runCollect(State& state, Site& collect, Value list, Value start);

}  // namespace io
