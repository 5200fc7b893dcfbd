// From our IR to LLVM's.
#pragma once

#include "jit/ir/ir.h"

namespace llvm {
class Module;
}

namespace io {

// Adds a function of that name which takes five words and answers one.
void lower(const ir::Graph& graph, llvm::Module& module, const std::string& name);

}  // namespace io
