// Entering and leaving activations, their registers and contexts, and stops.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

Node* senderOf(Assembler& a, Activation& frame);
// Changing self invalidates the chunk, so that is a register even where there are Locals.
Node* read(Assembler& a, Activation& frame, Register place);
void write(Assembler& a, Activation& frame, Register place, Node* value);
// Ends the send of the frame's current site.
void answer(Assembler& a, Activation& frame, Node* value);
// The current context, made, if the callee is likely to ask for it. Otherwise unset.
Node* contextIf(Assembler& a, bool isNeeded);
// Makes frame the current activation. Null registers are unset or dead.
void push(Assembler& a, Activation& frame, const Nodes& registers);
// Takes an ending frame's registers off the path, and makes real what would outlive it.
void dropRegisters(Assembler& a, const Activation& frame);
void returnFrom(Assembler& a, Activation& frame, Node* value);
// Unwinds as the interpreter would, through the inlined frames.
void stop(Assembler& a, Stop kind, Node* value);

// The same for the current activation.
inline Node* read(Assembler& a, Register place) { return read(a, *a.frame, place); }
inline void write(Assembler& a, Register place, Node* value) { write(a, *a.frame, place, value); }
inline void answer(Assembler& a, Node* value) { answer(a, *a.frame, value); }

}  // namespace io::builder
