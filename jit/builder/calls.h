// Calling or inlining what a send has found.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// Adds the arguments up to count that need no code: missing ones, literals and variables.
bool completeArguments(Assembler& a, Nodes& arguments, size_t count, const Message& message,
                       Node* sender);
// Does with the callee what the current instruction does.
void useCallee(Assembler& a, const Callee& callee, const Nodes& arguments);
void visitCall(Assembler& a, Site& site, size_t count);

}  // namespace io::builder
