// Which Vector expressions machine code can evaluate in registers.
#pragma once

#include <optional>

#include "jit/builder/builder.h"

namespace io {

// The node's place in the list, to which it is added if it is new.
size_t indexOfAdded(std::vector<ir::Node*>& nodes, ir::Node* node);

// Nothing if the expression has an operation that only a kernel can do, or no two to join.
std::optional<ir::Chain> chainOf(const VectorExpression& expression,
                                 std::vector<ir::Node*>& vectors, std::vector<ir::Node*>& numbers);

}  // namespace io
