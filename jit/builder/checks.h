// Proving a value's shape or type, with a guard unless it is known already.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// Null unless the value's shape is known for sure.
Fact* provenShape(Assembler& a, Node* value);
void noteShape(Assembler& a, Node* value, Shape* shape, Node* anchor);
void guardShape(Assembler& a, Node* value, Shape* shape, Object* owner);
// Answers the anchor for loads of the type's data.
Node* requireType(Assembler& a, Node* value, const Type& type, Reason reason = Reason::Type);
void expectPlain(Assembler& a, Node* value);
Node* number(Assembler& a, Node* value);
Node* integer(Assembler& a, Node* value, uint8_t kinds, Site* site = nullptr);
// Whether it is done in integers is left to chooseRepresentations().
Node* arithmetic(Assembler& a, ir::Op op, Nodes operands, bool isIntegral);

}  // namespace io::builder
