// What nodes and loops may write.
#pragma once

#include <set>
#include <vector>

#include "jit/ir/ir.h"

namespace io::ir {

// The cells that may change in objects that exist already.
class Writes {
public:
  Writes() = default;
  explicit Writes(const Node& node) { add(node); }

  void add(const Node& node) {
    isAnything |= node.op == Op::Call;
    wholeClasses_ |= node.writes;
    if (node.op == Op::Append) wholeClasses_ |= kListClasses;
    if (node.op == Op::StoreItem)
      wholeClasses_ |= setOf(node.imm == kValueItems ? kItemClass : kElementClass);
    if (node.op == Op::VectorUpdate) wholeClasses_ |= kSequenceClasses;
    if ((node.op == Op::Store || node.op == Op::Helper) && node.field.aliasClass != kImmutable) {
      classes_.insert(node.field.aliasClass);
      someClasses_ |= setOf(node.field.aliasClass);
    }
  }

  [[nodiscard]] bool isNothing() const { return !changesAny(UINT16_MAX); }
  // Other than by a Call.
  [[nodiscard]] bool names(uint32_t aliasClass) const {
    return (wholeClasses_ & setOf(aliasClass)) != 0 || classes_.contains(aliasClass);
  }
  [[nodiscard]] bool changes(uint32_t aliasClass) const {
    return aliasClass != kImmutable && (isAnything || names(aliasClass));
  }
  [[nodiscard]] bool changesAny(ClassSet read) const {
    return read != 0 && (isAnything || ((wholeClasses_ | someClasses_) & read) != 0);
  }

  bool isAnything = false;

private:
  ClassSet wholeClasses_ = 0;
  ClassSet someClasses_ = 0;  // those of classes_
  std::set<uint32_t> classes_;
};

// As seen by objects that existed before the loop.
struct LoopWrites : Writes {
  LoopWrites(const Graph& graph, const Block* header) {
    for (Block* block : graph.blocks) {
      if (!isInLoop(block, header)) continue;
      blocks.push_back(block);
      for (const Node* node : block->nodes) {
        const bool fillsNewObject = node->op == Op::Store && node->inputs[0]->op == Op::Allocate &&
                                    isInLoop(node->inputs[0]->block, header);
        if (!fillsNewObject) add(*node);
      }
    }
  }

  std::vector<Block*> blocks;
};

}  // namespace io::ir
