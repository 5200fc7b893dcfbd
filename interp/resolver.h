// Works out what a send does for receivers of one shape, for the inline caches and the JIT alike.
#pragma once

#include "interp/chunk.h"

namespace io {

// Valid until the watch of one of names fires, or State::everything.
struct Resolution {
  CacheEntry* entry;
  GcVector<Symbol*> names;
};

// Caches nothing. object is the receiver, if known; it is needed if the shape is owned.
Resolution resolveSend(State& state, const Instruction& send, Shape& shape, Object* object);

// After a miss: the entry for receiver, which is no forwarder, added to the cache if possible.
CacheEntry* fillCache(State& state, Site& site, Value receiver);

// Whether a callee that evaluates this many leading arguments may have the inline code of the send
// run: it leaves only literals of those that are inline.
bool coversArguments(const Instruction& send, size_t count);

}  // namespace io
