#include <algorithm>

#include "jit/passes/effects.h"
#include "jit/passes/passes.h"

namespace io::ir {
namespace {

class Hoister {
public:
  Hoister(Graph& graph, Block* header)
      : graph_(graph), header_(header), entry_(header->predecessors[0]), effects_(graph, header) {}

  void run() {
    for (Block* block : effects_.blocks) {
      // Below a test that the loop never changes, a guard may well be false before the loop.
      const Node* test =
          block->predecessors.size() == 1 ? block->predecessors[0]->terminator() : nullptr;
      if (block != header_ &&
          (selected_.contains(block->dominator) ||
           (test != nullptr && test->op == Op::Branch && isInvariant(test->inputs[0])))) {
        selected_.insert(block);
      }
      const bool mayLeaveEarly = header_->maySpeculate && !selected_.contains(block);
      std::vector<Node*> staying;
      for (Node* node : block->nodes) {
        if (!tryToHoist(node, mayLeaveEarly)) staying.push_back(node);
      }
      block->nodes = std::move(staying);
    }
  }

private:
  [[nodiscard]] bool isInvariant(const Node* node) const {
    return node == nullptr || !isInLoop(node->block, header_);
  }

  bool tryToHoist(Node* node, bool mayLeaveEarly) {
    const bool isMovable = node->is(kPure) || node->op == Op::Guard || node->op == Op::Load ||
                           (node->has(kRepeatable) && !effects_.changesAny(node->reads));
    if (!isMovable || node->has(kVolatile) || (node->state != nullptr && !mayLeaveEarly) ||
        !isInvariant(node->anchor) ||
        !std::all_of(node->inputs.begin(), node->inputs.end(),
                     [&](const Node* input) { return isInvariant(input); })) {
      return false;
    }
    if (node->op == Op::Load && effects_.changes(node->field.aliasClass)) {
      if (!effects_.isAnything) loadOnEntry(*node);
      return false;
    }
    if (node->state != nullptr) {
      node->state = header_->entryState;
      node->site = header_->loopSite;
      node->reason = Reason::Hoisted;
    }
    entry_->insertBeforeEnd(node);
    return true;
  }

  void loadOnEntry(const Node& load) {
    if (!loaded_.emplace(load.inputs[0], load.field).second) return;
    Node* first = graph_.make(Op::Load, load.rep, load.type, load.inputs);
    first->field = load.field;
    first->anchor = load.anchor;
    entry_->insertBeforeEnd(first);
  }

  Graph& graph_;
  Block* header_;
  Block* entry_;
  LoopWrites effects_;
  std::set<const Block*> selected_;
  std::set<std::pair<const Node*, Field>> loaded_;
};

}  // namespace

void hoistInvariants(Graph& graph) {
  // Inner loops first, so that what they give up can go further.
  for (size_t index = graph.blocks.size(); index-- > 0;) {
    Block* block = graph.blocks[index];
    if (block->loop == block) Hoister(graph, block).run();
  }
}

}  // namespace io::ir
