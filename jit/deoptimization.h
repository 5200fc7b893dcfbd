// Leaving compiled code for the interpreter, in the middle of any number of inlined methods.
#pragma once

#include "jit/compiled_code.h"

namespace io {

// The frame record of a compiled activation. It is followed by its cells.
struct Record : FrameLink {
  [[nodiscard]] const uint64_t* cells() const {
    return reinterpret_cast<const uint64_t*>(this + 1);
  }

  Frame** frames;  // outermost first, once they have been built
};
static_assert(sizeof(Record) == ir::kRecordHeaderWords * sizeof(uint64_t));

// What a compiled loop takes in place of a block. The frame is unlinked meanwhile.
struct LoopEntry {
  Frame* frame;
  Resumption resumption;  // filled in when the code leaves
};

RecordDescriptor describeRecord(CompiledCode& code);

// Compiled code calls these, and returns what they answer.
Value leaveAtGuard(Record& record, uint64_t exit);
Value leaveAfterCall(Record& record, Value result);

// The sender of the activation that a record with this parent stands for.
Value senderOfRoot(State& state, const CallOrigin& origin, FrameLink* parent);

}  // namespace io
