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
// Whether the frame could hold a stop for its sender, as `call setStopStatus` makes it.
inline bool hasStopStatus(const Activation& frame) {
  return frame.hasLocals && frame.chunk->code != nullptr;
}
Node* stopStatusIsNormal(Assembler& a, const Activation& frame);
// Takes an inlined frame off the path. Answers value, made real if it belonged to the frame.
Node* pop(Assembler& a, Activation& frame, Node* value);
void returnFrom(Assembler& a, Activation& frame, Node* value);

// The same for the current activation.
inline Node* read(Assembler& a, Register place) { return read(a, *a.frame, place); }
inline void write(Assembler& a, Register place, Node* value) { write(a, *a.frame, place, value); }
inline void answer(Assembler& a, Node* value) { answer(a, *a.frame, value); }

}  // namespace io::builder
