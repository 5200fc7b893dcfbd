// Sends that speculate on nothing, and so call the steps of interp/send.h.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// The whole message, as the tree evaluator would send it.
void performGenerically(Assembler& a);
// For a site that has seen too much: through the interpreter's cache.
void sendGenerically(Assembler& a, Node* receiver, uint32_t hops, const Nodes& arguments);
// Ends a pending assignment whose entry is known only at run time.
void assignGenerically(Assembler& a, const Callee& callee, Node* value);
void visitLookupNamed(Assembler& a, Site& site);
// The context is made beforehand if arguments are missing, unless the call is not expected.
void activateGenerically(Assembler& a, const Callee& callee, const Nodes& arguments,
                         bool isExpected = true);

}  // namespace io::builder
