// The bytecode loop and the ways into it.
#pragma once

#include "interp/chunk.h"

namespace io {

// The entry of a method that has a chunk. The functions below come in here too, with block null,
// so that one native frame serves each activation.
Value interpret(State& state, Block* block, const CallOrigin* origin, Value target,
                const Value* arguments);

// What those pass in place of the arguments. It starts like the arguments of Chunk::compiledEntry.
struct ChunkStart {
  Value values[2];  // a chain's context; a collection's List and start value
  Chunk* chunk;
  Frame* frame;  // if it exists already
  Resumption resumption;
};

inline Value start(State& state, Chunk& chunk, const CallOrigin* origin, Value target, Value first,
                   Value second) {
  ChunkStart start;
  start.values[0] = first;
  start.values[1] = second;
  start.chunk = &chunk;
  start.frame = nullptr;
  const Entry entry = chunk.compiledEntry != nullptr ? chunk.compiledEntry : interpret;
  return entry(state, nullptr, origin, target, start.values);
}

inline Value runChunk(State& state, Chunk& chain, Value target, Value context) {
  return start(state, chain, nullptr, target, context, Value());
}

inline Value runCollection(State& state, Chunk& collection, Value caller, Value list, Value first) {
  const CallOrigin origin{collection.source, Value(), caller};
  return start(state, collection, &origin, caller, list, first);
}

// Runs a frame that is State::frame to its end, unlinks it, and answers what its caller gets.
inline Value resumeFrame(State& state, Chunk& chunk, Frame& frame, Resumption resumption) {
  const ChunkStart start{{}, &chunk, &frame, resumption};
  return interpret(state, nullptr, nullptr, Value(), start.values);
}

// The first register of a collection's item loop.
inline Register collectionBase(const Chunk& collection) { return collection.sites[0].a; }

}  // namespace io
