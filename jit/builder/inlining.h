// What is worth inlining. LLVM's time grows with the code, and the gain shrinks as a callee does
// more.
#pragma once

#include "jit/builder/assembler.h"

namespace io {

// Null if the code has no valid chunk.
inline Chunk* chunkOf(const Code& code) {
  return code.compiled != nullptr ? code.compiled->chunk : nullptr;
}

bool usesCall(const Chunk& chunk);
// Into other code. Whether a method is inlined into itself is a matter of budget only.
bool isWorthInlining(const Chunk& chunk);

// An instruction to resolve a message with, where the bytecode has none.
const Instruction& sendOf(Message* message);

namespace builder {

// How often the current site has called, for each run of the unit or pass of its loop.
double frequencyOf(const Assembler& a);
// At the current site, within the budget. The chunk may be null.
bool mayInline(Assembler& a, const Chunk* chunk);

}  // namespace builder

}  // namespace io
