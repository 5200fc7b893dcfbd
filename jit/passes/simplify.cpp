#include <algorithm>
#include <tuple>

#include "jit/passes/passes.h"

namespace io::ir {
namespace {

// The one value that a phi merges with itself, or null.
Node* soleInput(Node* phi) {
  Node* sole = nullptr;
  for (Node* each : phi->inputs) {
    Node* input = resolved(each);
    if (input == phi || input == sole) continue;
    if (sole != nullptr) return nullptr;
    sole = input;
  }
  return sole;
}

bool removeTrivialPhis(Graph& graph) {
  bool removedAny = false;
  for (bool changed = true; changed;) {
    changed = false;
    for (Block* block : graph.blocks) {
      for (Node* phi : block->phis) {
        if (phi->replacement != nullptr) continue;
        phi->replacement = soleInput(phi);
        changed |= phi->replacement != nullptr;
      }
    }
    removedAny |= changed;
  }
  graph.applyReplacements();
  return removedAny;
}

class Simplifier {
public:
  explicit Simplifier(Graph& graph) : graph_(graph) {}

  // Answers whether an edge went.
  bool run() {
    for (Block* block : graph_.blocks) {
      noteIncomingBranch(block);
      for (size_t index = 0; index < block->nodes.size(); ++index) visit(block, index);
    }
    graph_.applyReplacements();
    return lostEdge_;
  }

private:
  // A condition's outcome in the blocks that block dominates.
  struct Fact {
    Block* block;
    bool outcome;
    Node* guard;  // null if a branch proves it
  };

  static std::pair<Node*, bool> withoutNot(Node* condition) {
    if (condition->op == Op::Not) return {condition->inputs[0], false};
    return {condition, true};
  }

  void noteIncomingBranch(Block* block) {
    if (block->predecessors.size() != 1) return;
    const Block* from = block->predecessors[0];
    if (from->terminator()->op != Op::Branch) return;
    const auto [condition, sense] = withoutNot(from->terminator()->inputs[0]);
    facts_[condition].push_back({block, sense == (from->successors[0] == block), nullptr});
  }

  // Whether the condition is known in block; if so, fills in its outcome.
  bool decide(Node* tested, Block* block, Fact& answer) {
    if (tested->isConstant()) {
      const bool isFalse = tested == graph_.boolean(false) || tested->imm == 0;
      answer = {block, !isFalse, nullptr};
      return true;
    }
    const auto [condition, sense] = withoutNot(tested);
    for (const Fact& fact : facts_[condition]) {
      if (!dominates(fact.block, block)) continue;
      answer = {block, fact.outcome == sense, fact.guard};
      return true;
    }
    return false;
  }

  void visitGuard(Block* block, size_t index) {
    Node* guard = block->nodes[index];
    Fact fact{};
    if (!decide(guard->inputs[0], block, fact)) {
      const auto [condition, sense] = withoutNot(guard->inputs[0]);
      facts_[condition].push_back({block, sense, guard});
    } else if (!fact.outcome) {
      guard->op = Op::Exit;
      guard->inputs.clear();
      block->nodes.resize(index + 1);
      while (!block->successors.empty()) graph_.removeEdge(block, block->successors.back());
      lostEdge_ = true;
    } else if (fact.guard != nullptr) {
      guard->replacement = fact.guard;
    } else {
      guard->op = Op::Anchor;
      guard->inputs.clear();
      guard->state = nullptr;
    }
  }

  void visitBranch(Block* block) {
    Node* branch = block->terminator();
    Fact fact{};
    if (!decide(branch->inputs[0], block, fact)) return;
    graph_.removeEdge(block, block->successors[fact.outcome ? 1 : 0]);
    branch->op = Op::Jump;
    branch->inputs.clear();
    lostEdge_ = true;
  }

  void merge(Node* node) {
    auto& equals = values_[{node->op, node->rep, node->flags, node->imm, node->inputs}];
    for (Node* earlier : equals) {
      if (dominates(earlier->block, node->block)) {
        node->replacement = earlier;
        return;
      }
    }
    equals.push_back(node);
    // Having been unboxed, it is a number, and so plain.
    if (node->op == Op::ToNumber) numbers_[node->inputs[0]].push_back(node);
  }

  bool isKnownNumber(Node* value, const Block* block) {
    const auto& checks = numbers_[value];
    return std::any_of(checks.begin(), checks.end(),
                       [&](const Node* check) { return dominates(check->block, block); });
  }

  void visit(Block* block, size_t index) {
    Node* node = block->nodes[index];
    for (Node*& input : node->inputs) input = resolved(input);
    if (node->op == Op::Guard) return visitGuard(block, index);
    if (node->op == Op::Branch) return visitBranch(block);
    if (!node->is(kPure)) return;
    Node* folded = fold(graph_, node);
    if ((node->op == Op::IsNumber || node->op == Op::IsPlain) &&
        isKnownNumber(node->inputs[0], block)) {
      folded = graph_.boolean(true);
    }
    if (folded != node) {
      node->replacement = folded;
    } else if (!node->has(kVolatile)) {
      merge(node);
    }
  }

  Graph& graph_;
  std::map<std::tuple<Op, Rep, uint16_t, int64_t, std::vector<Node*>>, std::vector<Node*>> values_;
  std::map<const Node*, std::vector<Fact>> facts_;
  std::map<const Node*, std::vector<Node*>> numbers_;
  bool lostEdge_ = false;
};

void markLive(Node* root, std::vector<bool>& isLive) {
  for (std::vector<Node*> pending{root}; !pending.empty();) {
    Node* node = pending.back();
    pending.pop_back();
    if (node == nullptr || isLive[node->id]) continue;
    isLive[node->id] = true;
    pending.insert(pending.end(), node->inputs.begin(), node->inputs.end());
    pending.push_back(node->state);
    pending.push_back(node->anchor);
  }
}

}  // namespace

void inferTypes(Graph& graph) {
  for (Block* block : graph.blocks) {
    for (Node* phi : block->phis) phi->type = 0;
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (Block* block : graph.blocks) {
      for (Node* phi : block->phis) {
        const uint8_t before = phi->type;
        for (const Node* input : phi->inputs) phi->type |= input->type;
        changed |= phi->type != before;
      }
    }
  }
}

void simplify(Graph& graph) {
  removeTrivialPhis(graph);
  for (bool changed = true; changed;) {
    inferTypes(graph);
    changed = Simplifier(graph).run();
    if (changed) graph.analyze();
    changed |= removeTrivialPhis(graph);
  }
}

void removeDeadCode(Graph& graph) {
  std::vector<bool> isLive(graph.nodeCount());
  for (Block* block : graph.blocks) {
    markLive(block->entryState, isLive);
    for (Node* phi : block->phis) {
      if (!phi->cells.empty()) markLive(phi, isLive);
    }
    for (Node* node : block->nodes) {
      if (node->is(kEffect | kEnds) || !node->cells.empty()) markLive(node, isLive);
    }
  }
  for (Block* block : graph.blocks) {
    for (auto* list : {&block->phis, &block->nodes}) {
      std::erase_if(*list, [&](const Node* node) { return !isLive[node->id]; });
    }
  }
}

}  // namespace io::ir
