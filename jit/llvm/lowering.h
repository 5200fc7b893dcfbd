// From our IR to LLVM's.
#pragma once

#include "jit/ir/ir.h"
#include "jit/positions.h"

namespace llvm {
class Module;
}

namespace io {

// Adds a function of that name which takes five words and answers one.
// If there are positions, their numbers become the line numbers.
void lower(const ir::Graph& graph, const Positions* positions, llvm::Module& module,
           const std::string& name);

}  // namespace io
