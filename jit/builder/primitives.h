// Calling a primitive: in line, through its direct entry, or in full.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

void callPrimitive(Assembler& a, const Callee& callee, const Nodes& arguments);
// With a frame and an Invocation. arguments are all that the primitive takes evaluated.
void callPrimitiveInFull(Assembler& a, const Callee& callee, const Nodes& arguments);

// Whether the arguments, of which there are count, are best taken for numbers.
bool takesNumbers(Assembler& a, const Callee& callee, const Nodes& arguments, size_t count);

}  // namespace io::builder
