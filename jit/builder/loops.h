// Loops, and the instructions of counted and item loops.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// Only registers that the loop changes get a phi, so that the others stay known. That a callee
// changes one of them is found at the back edge, and taken into account in the next attempt.
void beginLoop(Assembler& a, Site& backEdge);
void closeLoop(Assembler& a, Site& backEdge);
void visitPrepare(Assembler& a, Site& prepare);
void visitForLoop(Assembler& a, Site& backEdge);
void visitNextItem(Assembler& a, Site& header);
void visitCollect(Assembler& a, Site& collect);
void visitStartCollecting(Assembler& a, Site& start);

}  // namespace io::builder
