// What machine code calls to evaluate a Vector expression.
#pragma once

#include "jit/ir/ir.h"
#include "runtime/library/vector/operation.h"
#include "simd/fusion.h"

namespace io {

struct VectorPlan {
  simd::FusedExpression expression;
  ItemType resultType{};
  size_t vectorCount = 0;
  size_t numberCount = 0;
  VectorOperation::Form form{};
  VectorOperation::Finish finish{};
};

// operands are the vectors and then the numbers. A new result is a clone of proto, if that is set,
// and is one of the spares, if there are any. Answers unset if there is no memory for it, which the
// interpreter then reports.
Value runPlan(State& state, const VectorPlan& plan, const Value* operands, Value proto,
              simd::ChainKernel chain, ir::Spares* spares);

}  // namespace io
