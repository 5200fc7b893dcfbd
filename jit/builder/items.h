// The items of Lists and Sequences.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// An index that is not a plain one in range leaves, after which the primitive is called instead.
Node* checkedIndex(Assembler& a, Node* index, Node* size);
Node* sizeOf(Assembler& a, Node* items, const Type& type, Node* anchor);
Node* listItem(Assembler& a, Node* list, Node* index, Node* anchor);
// Answers the sequence's data.
Node* requireItemType(Assembler& a, Node* sequence, ItemType type, Node* anchor);
Node* sequenceItem(Assembler& a, Node* sequence, ItemType type, Node* index, Node* anchor);
void requireMutable(Assembler& a, Node* sequence, Node* anchor);
// Calls use, on one path or several, with whether the Sequence equals the symbol.
void compareWithSymbol(Assembler& a, Node* sequence, Node* anchor, Sequence& symbol,
                       const std::function<void(Node*)>& use);
void append(Assembler& a, Node* list, Node* item);

}  // namespace io::builder
