// Turns cells of memory into SSA values: for any object while nothing may have changed them, and
// for an object that never escapes, always.
#include <algorithm>

#include "jit/passes/effects.h"
#include "jit/passes/passes.h"

namespace io::ir {
namespace {

// The fields that are ever touched, for each allocation that is being removed.
using Removed = std::map<const Node*, std::set<Field>>;

struct Cell {
  bool operator<(const Cell& other) const {
    return base != other.base ? base->id < other.base->id : field < other.field;
  }
  Node* base;
  Field field;
};

// The cell of a repeatable Query that holds its own result.
constexpr Field kAnswer{kImmutable, UINT32_MAX};

bool mayBeSame(const Node* first, const Node* second) {
  if (first == second) return true;
  if (first->isConstant() && second->isConstant()) return false;
  const auto isOlderThan = [](const Node* old, const Node* fresh) {
    return fresh->op == Op::Allocate &&
           (old->op == Op::Allocate || old->isConstant() || old->op == Op::Parameter ||
            (old->block != fresh->block && dominates(old->block, fresh->block)));
  };
  return !isOlderThan(first, second) && !isOlderThan(second, first);
}

class Forwarder {
public:
  Forwarder(Graph& graph, const Removed& removed)
      : graph_(graph), removed_(removed), atEnd_(graph.blocks.size()) {}

  void run() {
    for (Block* block : graph_.blocks) {
      known_ = block->loop == block ? enterLoop(block) : mergePredecessors(block);
      for (Node* node : block->nodes) visit(node);
      atEnd_[block->id] = std::move(known_);
    }
    for (const auto& [phi, cell] : loopPhis_) closeLoop(phi, cell);
    graph_.applyReplacements();
  }

private:
  using Known = std::map<Cell, Node*>;

  [[nodiscard]] bool isRemoved(const Node* node) const { return removed_.contains(node); }

  Node* addPhi(Block* block, std::vector<Node*> inputs) {
    Node* phi = graph_.make(Op::Phi, Rep::Word, kAnything, std::move(inputs));
    phi->block = block;
    block->phis.push_back(phi);
    return phi;
  }

  // Sizes are raw integers, which a phi would box.
  static bool fitsPhi(const Cell& cell, const Node* value) {
    return value->rep != Rep::Integer || cell.field.aliasClass >= kFirstNameClass;
  }

  Known mergePredecessors(Block* block) {
    if (block->predecessors.empty()) return {};
    Known merged = atEnd_[block->predecessors[0]->id];
    if (block->predecessors.size() == 1) return merged;
    for (auto entry = merged.begin(); entry != merged.end();) {
      std::vector<Node*> values;
      for (const Block* predecessor : block->predecessors) {
        const Known& other = atEnd_[predecessor->id];
        if (const auto found = other.find(entry->first); found != other.end()) {
          values.push_back(resolved(found->second));
        }
      }
      const bool differs =
          std::count(values.begin(), values.end(), values[0]) != std::ssize(values);
      if (values.size() < block->predecessors.size() ||
          (differs && !fitsPhi(entry->first, values[0]))) {
        entry = merged.erase(entry);
        continue;
      }
      if (differs) entry->second = addPhi(block, std::move(values));
      ++entry;
    }
    return merged;
  }

  Known enterLoop(Block* header) {
    const LoopWrites effects(graph_, header);
    Known known;
    for (const auto& [cell, value] : atEnd_[header->predecessors[0]->id]) {
      if (cell.field == kAnswer) {
        if (!effects.changesAny(cell.base->reads)) known.emplace(cell, value);
        continue;
      }
      const uint32_t aliasClass = cell.field.aliasClass;
      if (effects.isAnything && aliasClass != kImmutable && !isRemoved(cell.base)) continue;
      if (!effects.names(aliasClass)) {
        known.emplace(cell, value);
      } else if (isRemoved(cell.base) || aliasClass >= kFirstNameClass) {
        Node* phi = addPhi(header, {value});
        loopPhis_.emplace_back(phi, cell);
        known.emplace(cell, phi);
      }
    }
    return known;
  }

  // If a store to another object may have hit the cell, the back edge loads it again.
  void closeLoop(Node* phi, const Cell& cell) {
    Block* backEdge = phi->block->predecessors[1];
    Node*& value = atEnd_[backEdge->id][cell];
    if (value == nullptr) {
      value = graph_.make(Op::Load, Rep::Word, kAnything, {cell.base});
      value->field = cell.field;
      value->anchor = graph_.make(Op::Anchor, Rep::None, 0);
      backEdge->insertBeforeEnd(value->anchor);
      backEdge->insertBeforeEnd(value);
    }
    phi->inputs.push_back(value);
  }

  template <class Predicate>
  void forget(Predicate isChanged) {
    std::erase_if(known_, [&](const auto& entry) {
      const Cell& cell = entry.first;
      return cell.field.aliasClass != kImmutable && !isRemoved(cell.base) && isChanged(cell);
    });
  }

  void forgetAnswers(const Writes& writes) {
    std::erase_if(known_, [&](const auto& entry) {
      return entry.first.field == kAnswer && writes.changesAny(entry.first.base->reads);
    });
  }

  void reuseAnswer(Node* query) {
    for (const auto& [cell, earlier] : known_) {
      if (cell.field == kAnswer && earlier->inputs == query->inputs) {
        query->replacement = earlier;
        return;
      }
    }
    known_.emplace(Cell{query, kAnswer}, query);
  }

  Node* describe(Node* value, std::map<const Node*, Node*>& described) {
    value = resolved(value);
    if (value->op == Op::Virtual && described.emplace(value, value).second) {
      for (Node*& field : value->inputs) field = describe(field, described);
    }
    if (!isRemoved(value)) return value;
    const auto [entry, isNew] = described.emplace(value, nullptr);
    if (!isNew) return entry->second;
    Node* object = entry->second = graph_.make(Op::Virtual, Rep::Word, value->type);
    object->imm = value->imm;
    object->field = value->field;
    for (const Field& field : removed_.at(value)) {
      Node* content = resolved(known_.at({value, field}));
      if (content == graph_.word(0)) continue;
      content = describe(content, described);
      object->fields.push_back(field);
      object->inputs.push_back(content);
    }
    return object;
  }

  void visit(Node* node) {
    for (Node*& input : node->inputs) input = resolved(input);
    Node* const base = node->inputs.empty() ? nullptr : node->inputs[0];
    if (node->op == Op::Load && !node->has(kVolatile)) {
      const auto [entry, isNew] = known_.emplace(Cell{base, node->field}, node);
      if (!isNew) node->replacement = resolved(entry->second);
    } else if (node->op == Op::Store) {
      if (!isRemoved(base)) {
        forgetAnswers(Writes(*node));
        forget([&](const Cell& cell) {
          return cell.field.aliasClass == node->field.aliasClass && mayBeSame(cell.base, base);
        });
      }
      known_[{base, node->field}] = node->inputs[1];
    } else if (node->has(kRepeatable)) {
      reuseAnswer(node);
    } else if (const Writes writes(*node); !writes.isNothing()) {
      forgetAnswers(writes);
      forget([&](const Cell& cell) { return writes.changes(cell.field.aliasClass); });
    } else if (isRemoved(node)) {
      for (const Field& field : removed_.at(node)) known_[{node, field}] = graph_.word(0);
    } else if (node->op == Op::Checkpoint && !removed_.empty()) {
      std::map<const Node*, Node*> described;
      for (Node*& input : node->inputs) input = describe(input, described);
    }
  }

  Graph& graph_;
  const Removed& removed_;
  Known known_;
  std::vector<Known> atEnd_;
  std::vector<std::pair<Node*, Cell>> loopPhis_;
};

class EscapeAnalysis {
public:
  explicit EscapeAnalysis(const Graph& graph) {
    for (const Block* block : graph.blocks) {
      for (Node* node : block->nodes) {
        if (node->op == Op::Allocate) confined[node];
        if (node->op == Op::Load || node->op == Op::Store) noteAccess(node);
      }
    }
    for (const Block* block : graph.blocks) {
      for (const auto* list : {&block->phis, &block->nodes}) {
        for (const Node* node : *list) noteUses(*node);
      }
    }
    for (size_t before = 0; before != confined.size();) {
      before = confined.size();
      for (const Node* store : stores_) {
        if (!staysWhereItIsPut(*store)) confined.erase(store->inputs[1]);
      }
    }
  }

  Removed confined;

private:
  void noteAccess(Node* node) {
    const Cell cell{node->inputs[0], node->field};
    if (cell.base->op == Op::Allocate) confined[cell.base].insert(cell.field);
    if (node->op == Op::Load) {
      loaded_.insert(cell);
    } else {
      ++storeCounts_[cell];
      stores_.push_back(node);
    }
  }

  void noteUses(const Node& user) {
    if (user.op == Op::Checkpoint || user.op == Op::Load || user.op == Op::Store) return;
    for (const Node* input : user.inputs) confined.erase(input);
  }

  // An object may sit in another that is removed, if it is never loaded from there and the cell
  // needs no phi.
  bool staysWhereItIsPut(const Node& store) {
    const Cell cell{store.inputs[0], store.field};
    return confined.contains(cell.base) && !loaded_.contains(cell) && storeCounts_[cell] == 1 &&
           isStraightBelow(store.block, cell.base->block);
  }

  static bool isStraightBelow(const Block* block, const Block* top) {
    while (block != top && block->predecessors.size() == 1 &&
           block->predecessors[0]->successors.size() == 1) {
      block = block->predecessors[0];
    }
    return block == top;
  }

  std::set<Cell> loaded_;
  std::map<Cell, size_t> storeCounts_;
  std::vector<const Node*> stores_;
};

}  // namespace

void forwardLoads(Graph& graph) { Forwarder(graph, {}).run(); }

bool removeAllocations(Graph& graph) {
  const Removed removed = EscapeAnalysis(graph).confined;
  if (removed.empty()) return false;
  Forwarder(graph, removed).run();
  for (Block* block : graph.blocks) {
    std::erase_if(block->nodes, [&](const Node* node) {
      return removed.contains(node->op == Op::Store ? node->inputs[0] : node);
    });
  }
  return true;
}

}  // namespace io::ir
