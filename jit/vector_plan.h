// What machine code calls to evaluate a Vector expression.
#pragma once

#include "jit/ir/ir.h"
#include "runtime/core/sequence.h"

namespace io {

// operands are the vectors and then the numbers. A new result is a clone of proto, if that is set,
// and is one of the spares, if there are any. Answers unset if there is no memory for it, which the
// interpreter then reports.
Value runVectorPlan(State& state, const ir::VectorPlan& plan, const Value* operands, Value proto,
                    simd::ChainKernel chain, ir::Spares* spares);

}  // namespace io
