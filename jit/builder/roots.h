// The activation that a unit starts in, made from the arguments of its machine code.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

void enterRoot(Assembler& a, Activation& root);
void enterLoop(Assembler& a, Activation& root);

}  // namespace io::builder
