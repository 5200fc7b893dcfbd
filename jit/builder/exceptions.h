// Calls that may run Io code, and the exceptions that come out of them.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// As invoke() for a Call. Where the site has seen an exception, one unwinds through the inlined
// frames without leaving compiled code, and the current path is the one without.
Node* callOut(Assembler& a, Node* function, Nodes arguments, const Nodes* array = nullptr,
              size_t arrayIndex = 0);

}  // namespace io::builder
