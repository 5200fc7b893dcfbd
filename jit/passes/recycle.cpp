// A result may be overwritten once nothing can reach it. Within a loop that is easy to tell: it can
// only be in a value that is live, in a slot that the loop stored it in, or have escaped. The first
// two are listed in the Spares before each call, and before an escape the Spares are emptied.
#include <algorithm>
#include <cstddef>
#include <functional>
#include <set>

#include "jit/passes/passes.h"

namespace io::ir {
namespace {

using Nodes = std::vector<Node*>;

// What a node reads, with all that its checkpoint would hand to the interpreter.
Nodes usesOf(const Node& node) {
  if (node.op == Op::Checkpoint) return {};
  Nodes uses = node.inputs;
  if (node.state != nullptr)
    uses.insert(uses.end(), node.state->inputs.begin(), node.state->inputs.end());
  std::set<const Node*> opened;
  for (size_t index = 0; index < uses.size(); ++index) {
    const Node* used = uses[index];
    if (used->op == Op::Virtual && opened.insert(used).second)
      uses.insert(uses.end(), used->inputs.begin(), used->inputs.end());
  }
  return uses;
}

class Recycler {
public:
  Recycler(Graph& graph, Node& maker, Block& header)
      : graph_(graph), maker_(maker), header_(header) {
    for (Block* block : graph.blocks) {
      if (!isInLoop(block, &header)) continue;
      for (const auto* list : {&block->phis, &block->nodes})
        inLoop_.insert(inLoop_.end(), list->begin(), list->end());
    }
  }

  void run() {
    findCarriers();
    Nodes held;
    for (Node* node : inLoop_) {
      if (node->op == Op::Phi && std::ranges::any_of(node->inputs, isItems_)) return;
      if (node != &maker_ && carriers_.contains(node) && outlivesMaker(*node)) held.push_back(node);
    }
    if (slotStores_.size() + held.size() > Spares::kMostHeld) return;
    Nodes escapes;
    std::ranges::copy_if(inLoop_, std::back_inserter(escapes),
                         [&](const Node* node) { return letsEscape(*node); });
    // It would never pay.
    if (std::ranges::any_of(escapes, [&](const Node* node) { return node->block == maker_.block; }))
      return;

    makeSpares();
    for (Node* node : escapes) {
      for (size_t index = 0; index < Spares::kCount; ++index)
        storeBefore(*node, offsetof(Spares, results), index, graph_.word(0));
    }
    size_t place = 0;
    for (Node* store : slotStores_) {
      if (followsMakerAtOnce(*store))
        storeBefore(maker_, offsetof(Spares, held), place, graph_.word(0));
      storeBefore(*store, offsetof(Spares, held), place++, store->inputs[1]);
    }
    for (Node* value : held) storeBefore(maker_, offsetof(Spares, held), place++, value);
    maker_.inputs[maker_.firstInArray - 1] = spares_;
  }

private:
  [[nodiscard]] bool carries(const Node* node) const { return carriers_.contains(node); }

  [[nodiscard]] bool keepsInSlot(const Node& node) const {
    return node.op == Op::Store && carries(node.inputs[1]) &&
           node.field.aliasClass >= kFirstNameClass &&
           (node.inputs[0]->is(kFloating) || !isInLoop(node.inputs[0]->block, &header_));
  }

  // Finds the values that may be a result of the maker.
  void findCarriers() {
    carriers_.insert(&maker_);
    std::set<uint32_t> slotClasses;
    for (size_t known = 0; known != carriers_.size() + slotClasses.size();) {
      known = carriers_.size() + slotClasses.size();
      for (Node* node : inLoop_) {
        if (keepsInSlot(*node)) slotClasses.insert(node->field.aliasClass);
        const bool passesOn = node->op == Op::Phi || node->op == Op::Box;
        if ((passesOn && std::ranges::any_of(node->inputs, carries_)) ||
            (node->op == Op::Load && slotClasses.contains(node->field.aliasClass)))
          carriers_.insert(node);
      }
    }
    std::ranges::copy_if(inLoop_, std::back_inserter(slotStores_),
                         [&](const Node* node) { return keepsInSlot(*node); });
  }

  [[nodiscard]] bool letsEscape(const Node& node) const {
    switch (node.op) {
      case Op::Phi:
      case Op::Box:
      case Op::Checkpoint:
      case Op::Load:
      case Op::Same:
      case Op::IsNumber:
      case Op::IsObject:
      case Op::IsPlain:
      case Op::ToNumber:
      case Op::Guard:
      case Op::Branch: return false;
      case Op::Call: return !slotStores_.empty() || std::ranges::any_of(usesOf(node), carries_);
      case Op::Helper:
      case Op::Query:
        if (!node.has(kBorrows))
          return !slotStores_.empty() || std::ranges::any_of(node.inputs, carries_);
        return std::any_of(
            node.inputs.begin(),
            node.inputs.begin() + std::min<size_t>(node.firstInArray, node.inputs.size()),
            carries_);
      default:
        if (keepsInSlot(node)) return carries(node.inputs[0]);
        return std::ranges::any_of(node.inputs, carries_);
    }
  }

  // Whether the value, or the address of its items, is used after the maker has run.
  [[nodiscard]] bool outlivesMaker(const Node& value) const {
    const auto isWanted = [&](const Node* used) {
      return used == &value || (isItems_(used) && used->inputs[0] == &value);
    };
    std::set<const Block*> seen;
    std::vector<std::pair<const Block*, const Node*>> pending{{maker_.block, &maker_}};
    while (!pending.empty()) {
      const auto [block, after] = pending.back();
      pending.pop_back();
      auto node =
          after != nullptr ? std::ranges::find(block->nodes, after) + 1 : block->nodes.begin();
      for (; node != block->nodes.end() && *node != &value; ++node) {
        if (std::ranges::any_of(usesOf(**node), isWanted)) return true;
      }
      if (node != block->nodes.end()) continue;
      for (const Block* next : block->successors) {
        const size_t edge =
            std::ranges::find(next->predecessors, block) - next->predecessors.begin();
        for (const Node* phi : next->phis) {
          if (isWanted(phi->inputs[edge])) return true;
        }
        const bool redefines = value.op == Op::Phi && value.block == next;
        if (!redefines && seen.insert(next).second) pending.emplace_back(next, nullptr);
      }
    }
    return false;
  }

  // Then nothing can look at the slot's old value any more.
  [[nodiscard]] bool followsMakerAtOnce(const Node& store) const {
    const auto next = std::ranges::find(maker_.block->nodes, &maker_) + 1;
    return *next == &store;
  }

  void makeSpares() {
    Block& before = *header_.predecessors[0];
    spares_ = graph_.make(Op::Allocate, Rep::Word, kAnything);
    spares_->imm = sizeof(Spares);
    before.insertBeforeEnd(spares_);
    storeBefore(*before.terminator(), 0, 0, graph_.word(0));  // the free list's link is there
  }

  void storeBefore(Node& next, size_t array, size_t index, Node* value) {
    Node* store = graph_.make(Op::Store, Rep::None, 0, {spares_, value});
    store->field = {kOtherClass, static_cast<uint32_t>(array + index * sizeof(uint64_t))};
    store->block = next.block;
    next.block->nodes.insert(std::ranges::find(next.block->nodes, &next), store);
  }

  Graph& graph_;
  Node& maker_;
  Block& header_;
  Nodes inLoop_;
  std::set<const Node*> carriers_;
  Nodes slotStores_;
  Node* spares_ = nullptr;
  const std::function<bool(const Node*)> carries_ = [this](const Node* node) {
    return carries(node);
  };
  const std::function<bool(const Node*)> isItems_ = [this](const Node* node) {
    return node->op == Op::Load && node->field.aliasClass == kSequenceClass &&
           node->field.bytes == sizeof(void*) && carries(node->inputs[0]);
  };
};

}  // namespace

void recycleResults(Graph& graph) {
  Nodes makers;
  for (const Block* block : graph.blocks) {
    if (block->loop == nullptr) continue;
    std::ranges::copy_if(block->nodes, std::back_inserter(makers),
                         [](const Node* node) { return node->has(kRecycles); });
  }
  for (Node* maker : makers) {
    Block* header = maker->block->loop;
    while (header->outerLoop != nullptr) header = header->outerLoop;
    Recycler(graph, *maker, *header).run();
  }
}

}  // namespace io::ir
