// Inlining what a primitive would evaluate. Inlining a method makes its `call message` a constant,
// so what it evaluates in its sender is inlined too, like the body of a built-in `if`.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// Evaluates chain in place of the current send. Answers false if it has to be left to the
// primitive.
bool inlineChain(Assembler& a, Message* chain, Chunk::Kind kind, Node* target, Node* context,
                 Continuation continuation);
// Calls use with the object that value is, or with each of the few that it has been.
bool withConstant(Assembler& a, Node* value, const ReceiverProfile* profile,
                  const std::function<void(Value)>& use);
// `resend` and `super`, where the arguments need no code of their own.
bool inlineSendToAncestor(Assembler& a, Message* message, Node* sender);

void makeBlock(Assembler& a, Node* scope);

}  // namespace io::builder
