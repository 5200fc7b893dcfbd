// Carrying what a lookup has found past the code of the send's arguments.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

void startPendingCall(Assembler& a, Callee callee);
// Tells apart the cases that the lookup had, and gives each its receiver back.
void finishPendingCall(Assembler& a, Site& site, const std::function<void(Callee)>& finish);

}  // namespace io::builder
