// Truth, and the instructions that test it.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// Neither nil nor false. A forwarder leaves.
Node* isYes(Assembler& a, Node* value);
void visitConditionalJump(Assembler& a, Site& jump);
void visitIsTrue(Assembler& a, Site& site);
void visitJumpIfAbsent(Assembler& a, Site& jump);
void visitJumpUnlessIs(Assembler& a, Site& jump);

}  // namespace io::builder
