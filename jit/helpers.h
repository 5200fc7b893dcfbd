// The functions that compiled code calls for what it does not do inline. They take only words, and
// none throws. Passing a trailing context is what makes it exist; it is unset if it does not.
#pragma once

#include "jit/compiled_code.h"

namespace io::helpers {

// The steps of interp/send.h, with their spans as words.
Value send(State& state, Site& site, Value receiver, const Value* operands, uint64_t hopsAndCount);
// The cached entry, if the callee that it finds takes its arguments. Else null.
CacheEntry* entryTakingArguments(State& state, Site& lookup, Value receiver);
// These answer null or unset, having done nothing, where the cache has no such entry.
CacheEntry* representativeFor(State& state, Site& site, Value receiver);
Value readPlainSlot(State& state, Site& site, Value receiver);
CacheEntry* storingEntry(State& state, Site& site, Value receiver);
Value overwriteSlot(const CacheEntry* entry, Value owner, Value value);
CacheEntry* entryForName(State& state, Site& site, Value receiver, Value name);
Value finishAssignment(State& state, const CacheEntry& entry, Value owner, Value value);
Value calleeOf(const CacheEntry& entry, Value receiver);

Value cloneAndInitialize(State& state, Site& site, CacheEntry& entry, Value proto);
Value callPrimitive(State& state, const CacheEntry& entry, Value receiver, const Value* arguments,
                    uint64_t count, Value context);

Value makeList(State& state, const Value* items, uint64_t count);
Value makeLocals(State& state, Layout& layout);

Value keepsInScratch(State& state, Value caller, Symbol* name);
Value takeStop(State& state);
Value stayStopped();
Value stopWith(State& state, uint64_t kind, Value value);
Value isPresent(State& state, const Site& jump, Value receiver);
Value equalsLiteral(State& state, Value value, Value literal);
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
