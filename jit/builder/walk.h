// The loop over instructions.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// A larger graph is given up.
inline constexpr size_t kMostNodes = 30'000;

void runInstructions(Assembler& a, Site* first, const Site* last);
// Runs the frame's chunk in place of the current instruction's send.
void inlineFrame(Assembler& a, Activation& frame, const Nodes& registers);

}  // namespace io::builder
