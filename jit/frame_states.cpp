#include "jit/frame_states.h"

#include <algorithm>
#include <cassert>
#include <set>

#include "jit/passes/passes.h"

namespace io {
namespace {

using ir::Node;
using ir::Op;

Source::Kind kindOf(ir::Rep rep) {
  assert(rep != ir::Rep::None);
  switch (rep) {
    case ir::Rep::Double: return Source::Kind::Double;
    case ir::Rep::Integer: return Source::Kind::Integer;
    case ir::Rep::Boolean: return Source::Kind::Boolean;
    default: return Source::Kind::Word;
  }
}

// A value that must outlast a call has a cell of its own, so that it is written only once however
// many calls follow. Values that only guards need share the cells after those.
class Describer {
public:
  Describer(ir::Graph& graph, FrameStates& states) : graph_(graph), states_(states) {}

  void run() {
    for (const ir::Block* block : graph_.blocks) {
      for (Node* node : block->nodes) {
        if (node->state == nullptr) continue;
        node->exit = states_.exits.size();
        states_.exits.push_back({static_cast<Site*>(node->site), node->reason});
        if (node->op == Op::Call) assignLastingCells(*node);
      }
    }
    graph_.cellCount = lasting_.size();
    std::vector<std::set<const Node*>> writtenAtEnd(graph_.blocks.size());
    for (const ir::Block* block : graph_.blocks) {
      if (block->dominator != nullptr) written_ = writtenAtEnd[block->dominator->id];
      for (Node* node : block->nodes) {
        if (node->op == Op::Checkpoint) describe(*node);
      }
      writtenAtEnd[block->id] = written_;
    }
  }

private:
  static bool needsCell(const Node& value) {
    return !value.is(ir::kFloating) && value.op != Op::RootSender;
  }

  void assignLastingCells(const Node& call) {
    ofCalls_.insert(call.state);
    std::set<const Node*> seen;
    for (std::vector<Node*> pending = call.state->inputs; !pending.empty();) {
      Node* value = pending.back();
      pending.pop_back();
      if (value->op == Op::Virtual && seen.insert(value).second) {
        pending.insert(pending.end(), value->inputs.begin(), value->inputs.end());
      }
      if (!needsCell(*value)) continue;
      const uint32_t cell = lasting_.emplace(value, lasting_.size()).first->second;
      // Better once, where it is computed, than in every pass of a loop.
      if (call.block->loop != nullptr && !isInLoop(value->block, call.block->loop))
        value->cells = {cell};
    }
  }

  Source cellFor(Node& value) {
    const Source::Kind kind = kindOf(value.rep);
    if (!value.cells.empty()) return {kind, value.cells[0]};
    const auto lasting = lasting_.find(&value);
    if (lasting != lasting_.end() && written_.contains(&value)) return {kind, lasting->second};
    const auto position = std::find(stored_.begin(), stored_.end(), &value) - stored_.begin();
    if (position == std::ssize(stored_)) {
      stored_.push_back(&value);
      cells_.push_back(lasting != lasting_.end() ? lasting->second : nextSharedCell_++);
    }
    return {kind, cells_[position]};
  }

  Source sourceOf(Node& value, FrameState& state) {
    switch (value.op) {
      case Op::Constant: return {Source::Kind::Constant, boxed(value)};
      case Op::Marker: return {Source::Kind::Marker, static_cast<uint64_t>(value.imm)};
      case Op::RootSender: return {Source::Kind::RootSender, 0};
      case Op::Virtual: break;
      default: return cellFor(value);
    }
    const auto [entry, isNew] = objects_.emplace(&value, state.objects.size());
    const size_t index = entry->second;
    if (isNew) {
      state.objects.push_back({static_cast<uint32_t>(value.imm), value.field, {}});
      for (size_t field = 0; field < value.inputs.size(); ++field) {
        const Source source = sourceOf(*value.inputs[field], state);
        state.objects[index].fields.emplace_back(value.fields[field], source);
      }
    }
    return {Source::Kind::Object, index};
  }

  uint64_t boxed(const Node& constant) {
    if (constant.rep == ir::Rep::Word) return constant.imm;
    return (constant.rep == ir::Rep::Boolean ? graph_.boolean(constant.imm != 0)
                                             : graph_.number(constant.number()))
        ->imm;
  }

  void describe(Node& checkpoint) {
    FrameState& state = states_.states[checkpoint.imm];
    stored_.clear();
    cells_.clear();
    objects_.clear();
    nextSharedCell_ = lasting_.size();
    for (Node* value : checkpoint.inputs) state.values.push_back(sourceOf(*value, state));

    checkpoint.inputs = stored_;
    checkpoint.cells = cells_;
    graph_.cellCount = std::max(graph_.cellCount, nextSharedCell_);
    if (ofCalls_.contains(&checkpoint)) written_.insert(stored_.begin(), stored_.end());
  }

  ir::Graph& graph_;
  FrameStates& states_;
  std::map<const Node*, uint32_t> lasting_;
  std::set<const Node*> ofCalls_;
  std::set<const Node*> written_;
  // Of the checkpoint at hand.
  std::vector<Node*> stored_;
  std::vector<uint32_t> cells_;
  std::map<const Node*, size_t> objects_;
  uint32_t nextSharedCell_ = 0;
};

}  // namespace

void describeStates(ir::Graph& graph, FrameStates& states, uint64_t firstDescriptor,
                    size_t descriptorSize) {
  Describer(graph, states).run();
  for (const ir::Block* block : graph.blocks) {
    for (Node* node : block->nodes) {
      if (node->op == Op::Checkpoint) node->imm = firstDescriptor + node->imm * descriptorSize;
    }
  }
  ir::removeDeadCode(graph);
}

}  // namespace io
