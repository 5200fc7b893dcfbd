// Nodes that have effects: stores, allocations and calls.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

void store(Assembler& a, Node* base, ir::Field field, Node* value);
Node* allocate(Assembler& a, size_t bytes, Shape* shape, ir::Field selfPointer = {});
// op is Call, Helper or Query. The address of array, if any, is the argument at arrayIndex.
Node* invoke(Assembler& a, ir::Op op, Node* function, Nodes arguments, const Nodes* array = nullptr,
             size_t arrayIndex = 0);

}  // namespace io::builder
