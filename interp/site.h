// A Site is one place in a chunk: an instruction, with its inline cache and its profile beside it
// so that the interpreter reaches all three through one pointer.
#pragma once

#include "interp/inline_cache.h"
#include "interp/instruction.h"
#include "interp/profile.h"
#include "interp/region.h"

namespace io {

struct Site : Instruction {
  [[nodiscard]] Chunk& chunk() const { return *region->chunk; }
  // Where to go on when the instruction has made its whole send.
  Site* afterSend() { return has(kStartsInlineCode) ? jump : this + 1; }

  Profile profile;
  InlineCache cache;
};

}  // namespace io
