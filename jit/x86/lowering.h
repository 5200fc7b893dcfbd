// The quick back end: machine code straight from the graph, in about a hundredth of LLVM's time.
//
// It follows jit/llvm/lowering.cpp in all that the runtime can see, so either back end's code for
// one graph works with the same frame states.
#pragma once

#include <vector>

#include "jit/ir/ir.h"

namespace io::x86 {

// The words through which the code is replaced by better code for the same graph.
struct UpgradeAddresses {
  uint64_t runs = 0;   // counts entries and loop passes. 0: the code is never replaced
  uint64_t entry = 0;  // holds the better code's, once there is any
  uint64_t entryCell =
      0;  // through which callers find the code. 0 for a loop, which leaves instead
};

bool isSupported();

// The code can stand at any address, and starts with its entry.
std::vector<uint8_t> lower(const ir::Graph& graph, const UpgradeAddresses& upgrade);

}  // namespace io::x86
