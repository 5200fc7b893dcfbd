// Where paths part and meet.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

ir::Block* newSuccessor(Assembler& a, ir::Block* from);
// Each side must end its path, with goTo() or leave().
void branch(Assembler& a, Node* condition, const std::function<void()>& ifTrue,
            const std::function<void()>& ifFalse);
// A side that the current instruction has never taken is not built.
void branchByProfile(Assembler& a, Node* condition, const std::function<void()>& ifTrue,
                     const std::function<void()>& ifFalse);
// ifSet must check the value, as expectPlain() does, if it was never unset.
void branchOnSet(Assembler& a, Node* value, bool wasSet, bool wasUnset,
                 const std::function<void()>& ifSet, const std::function<void()>& ifUnset);
void goTo(Assembler& a, Activation& frame, Site* destination);
void merge(Assembler& a, std::vector<Path>& paths);
// Picks up the paths that lead to the current site.
void arrive(Assembler& a);

inline void goOn(Assembler& a) { goTo(a, *a.frame, a.frame->at + 1); }

}  // namespace io::builder
