// What the body of a loop may write.
#pragma once

#include <set>

#include "jit/ir/ir.h"

namespace io::ir {

// The alias class that the node writes, or kImmutable. A Call may write any, and is not meant here.
inline uint32_t classWrittenBy(const Node& node) {
  if (node.op == Op::Append) return kListClass;
  return node.op == Op::Store || node.op == Op::Helper ? node.field.aliasClass : kImmutable;
}

// As seen by objects that existed before the loop.
struct LoopEffects {
  LoopEffects(const Graph& graph, const Block* header) {
    for (Block* block : graph.blocks) {
      if (!isInLoop(block, header)) continue;
      blocks.push_back(block);
      for (const Node* node : block->nodes) {
        hasCall |= node->op == Op::Call;
        const bool fillsNewObject = node->op == Op::Store && node->inputs[0]->op == Op::Allocate &&
                                    isInLoop(node->inputs[0]->block, header);
        if (!fillsNewObject && classWrittenBy(*node) != kImmutable)
          written.insert(classWrittenBy(*node));
      }
    }
  }

  [[nodiscard]] bool changes(uint32_t aliasClass) const {
    return aliasClass != kImmutable && (hasCall || written.contains(aliasClass));
  }

  std::vector<Block*> blocks;
  std::set<uint32_t> written;
  bool hasCall = false;
};

}  // namespace io::ir
