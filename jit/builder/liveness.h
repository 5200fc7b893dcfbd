// Which temporaries of a chunk may still be read. Variables always may: any callee can ask for
// them.
#pragma once

#include "interp/chunk.h"

namespace io {

bool isLiveBefore(Chunk& chunk, const Site& site, Register place);
// While the instruction's send is under way.
bool isLiveDuring(Chunk& chunk, Site& site, Register place);

// Whether the instruction itself may write the register.
bool writes(const Site& site, Register place);

}  // namespace io
