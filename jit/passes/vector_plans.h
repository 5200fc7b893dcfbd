// From a Vector expression to what runs it.
#pragma once

#include <optional>

#include "jit/ir/ir.h"

namespace io::ir {

struct PlannedVectors {
  VectorPlan plan;
  std::vector<Node*> operands;  // each once: the vectors, then the numbers
  std::optional<Chain> chain;   // if machine code can join some steps in registers
};

// The plan is not runnable if the expression is too large.
PlannedVectors planFor(const VectorExpression& expression, const std::vector<Node*>& inputs);

}  // namespace io::ir
