// Returns, breaks, continues and exceptions, on their way through inlined frames.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// Unwinds as the interpreter would.
void stop(Assembler& a, Stop kind, Node* value);

// As invoke() for a Call. A stop of a kind that the site has seen unwinds without leaving compiled
// code, and the current path is the one without a stop.
Node* callOut(Assembler& a, Node* function, Nodes arguments, const Nodes* array = nullptr,
              size_t arrayIndex = 0);

}  // namespace io::builder
