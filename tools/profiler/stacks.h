// Works out the Io stack that a snapshot saw.
//
// Every method entry is a safe point, so until the next one frames only return. The frames that
// are left are read there, and those that have gone come from the snapshot.
#pragma once

#include "jit/compiled_code.h"
#include "tools/profiler/snapshot.h"

namespace io {

enum class SampledTier : uint8_t { Tree, Interpreter, Compiled, Inlined };

struct SampledFrame {
  const Chunk* chunk;
  const Site* site;  // null if unknown
  SampledTier tier;
};

struct SampledStack {
  GcVector<SampledFrame> frames;  // innermost first
  bool isInCollector = false;
  const Primitive* primitive = nullptr;  // that the innermost frame has called
  bool isCut = false;                    // there are more below
};

// The code that a state has compiled. Keeping it alive keeps its addresses unambiguous.
using KnownCode = GcVector<const CompiledCode*>;

// Only at a safe point, or where a compiled loop leaves for one.
SampledStack stackOf(const State& state, const Snapshot& snapshot, const KnownCode& known);

}  // namespace io
