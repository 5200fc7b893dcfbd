// The builtin `:=` and `=`.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// The receiver has the shape that the target was found for.
void assign(Assembler& a, const Callee& callee, Node* value, Node* result);
void visitFindOwner(Assembler& a, Site& find);
void visitStore(Assembler& a, Site& site);

}  // namespace io::builder
