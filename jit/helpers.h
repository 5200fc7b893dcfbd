// The functions that compiled code calls for what it does not do inline. They take only words, and
// none throws. A trailing context is not read: passing it is what makes it exist.
#pragma once

#include "jit/compiled_code.h"

namespace io::helpers {

// The steps of interp/send.h, with their spans as words.
Value send(State& state, Site& site, Value receiver, const Value* operands, uint64_t hopsAndCount);
// The cached entry, if the callee that it finds takes its arguments. Else null.
CacheEntry* entryTakingArguments(State& state, Site& lookup, Value receiver);
Value calleeOf(const CacheEntry& entry, Value receiver);

Value cloneAndInitialize(State& state, Site& site, CacheEntry& entry, Value proto);
Value callPrimitive(State& state, const CacheEntry& entry, Value receiver, const Value* arguments,
                    uint64_t count);

Value takesAllArguments(State& state, const Code& code, const Site& lookup);
Value makeList(State& state, const Value* items, uint64_t count);
Value makeLocals(State& state, Layout& layout);
Value firstSet(Value first, Value second);
Value keepsInScratch(State& state, Value caller, Symbol* name);
Value stopWith(State& state, uint64_t kind, Value value);
Value areEqualSequences(State& state, const Sequence& left, const Sequence& right);

// The state's true nearly always.
Value passesStress(State& state, uint64_t& random);

ir::Environment environmentFor(State& state, CompiledCode& code);

}  // namespace io::helpers

namespace io {

inline uint64_t nextRandom(uint64_t& random) {
  random = random * 6364136223846793005U + 1442695040888963407U;
  return random >> 33;
}

}  // namespace io
