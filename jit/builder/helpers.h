// The functions that compiled code calls for what it does not do inline. They take only words, and
// none throws. A trailing context is not read: passing it is what makes it exist.
#pragma once

#include "jit/compiled_code.h"

namespace io::helpers {

// The rest of a send, after hops steps from Locals to self, through the instruction's own cache.
Value sendThroughCache(State& state, Chunk& chunk, Instruction& instruction, Value receiver,
                       const Value* arguments, uint64_t hopsAndCount);
// The target if it is a method or primitive that takes its arguments, else null.
Target* lookUpThroughCache(Instruction& instruction, Value receiver);

Value callPrimitive(State& state, const Target& target, Value receiver, const Value* arguments,
                    uint64_t count);
Value activate(State& state, Target& target, Value callee, Value receiver, const Value* arguments,
               uint64_t count);
Value cloneAndInitialize(State& state, const Target& target, Value proto);
Value applyBuiltin(State& state, const Instruction& instruction, Value receiver, Value argument);
Value takesAllArguments(State& state, const Code& code, const Instruction& lookup);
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
