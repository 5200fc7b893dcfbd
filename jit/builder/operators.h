// The bytecode's own arithmetic and comparisons.
#pragma once

#include "jit/builder/assembler.h"

namespace io::builder {

// The profile is a sample. Where it has nothing, a wrong guess of integers is at least noticed.
bool hasOnlySeenIntegers(const Site& site);

// One of the operators of the bytecode, on a receiver that is to be a number.
void operate(Assembler& a, Intrinsic intrinsic, Node* left, Node* right);
void visitOperator(Assembler& a, Site& site);

}  // namespace io::builder
