// Checkpoints and guards.
//
// A guard leaves to the last checkpoint, and the interpreter repeats what followed it. So a new
// checkpoint is needed only after an effect, and no guard may follow an effect in one instruction.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

Node* makeCheckpoint(Assembler& a, bool isDuringSend);
// At the start of a site.
void refreshCheckpoint(Assembler& a);
void blame(Assembler& a, Node* node, Reason reason, Site* site = nullptr);
// Answers what to anchor loads to. One that follows an effect must not fail without cause, as
// --jit-stress has the others do.
Node* guard(Assembler& a, Node* condition, Reason reason, Site* site = nullptr,
            bool mayFailAtRandom = true);
void leave(Assembler& a, Reason reason);
void checkExpectations(Assembler& a);
void beforeEffect(Assembler& a);

}  // namespace io::builder
