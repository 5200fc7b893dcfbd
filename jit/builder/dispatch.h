// From a receiver to what the message finds: a guard on its shape, and a lookup done now.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

void expectPlainArguments(Assembler& a, const Nodes& arguments);
// hops is the number of Locals that have passed the message on to their self.
void sendTo(Assembler& a, Node* receiver, uint32_t hops, const Nodes& arguments);
void visitSend(Assembler& a, Site& site);
void visitLoadVariable(Assembler& a, Site& load);

}  // namespace io::builder
