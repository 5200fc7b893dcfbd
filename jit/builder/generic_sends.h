// Sends that speculate on nothing, and so call the steps of interp/send.h.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// The whole message, as the tree evaluator would send it.
void performGenerically(Assembler& a);
// For a site that has seen too much: through the interpreter's cache.
void sendGenerically(Assembler& a, Node* receiver, uint32_t hops, const Nodes& arguments);
void activateGenerically(Assembler& a, const Callee& callee, const Nodes& arguments);

}  // namespace io::builder
