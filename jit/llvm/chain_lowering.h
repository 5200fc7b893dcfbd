#pragma once

#include "jit/ir/chain.h"

namespace llvm {
class Function;
class Module;
}  // namespace llvm

namespace io {

// Adds the chain's simd::ChainKernel at the end of the module.
llvm::Function* lowerChain(const ir::Chain& chain, llvm::Module& module);

}  // namespace io
