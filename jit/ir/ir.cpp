#include "jit/ir/ir.h"

#include <algorithm>
#include <bit>

namespace io::ir {
namespace {

void resolveInputs(Node& node) {
  for (Node*& input : node.inputs) input = resolved(input);
  node.state = resolved(node.state);
  node.anchor = resolved(node.anchor);
}

Block* commonDominator(Block* first, Block* second) {
  while (first != second) {
    Block*& lower = first->id > second->id ? first : second;
    lower = lower->dominator;
  }
  return first;
}

// Inner loops come later, so their headers overwrite those of the outer ones.
void markLoop(Block* header) {
  header->outerLoop = header->loop;
  header->loop = header;
  for (std::vector<Block*> pending{header->predecessors[1]}; !pending.empty();) {
    Block* block = pending.back();
    pending.pop_back();
    if (block->loop == header) continue;
    block->loop = header;
    pending.insert(pending.end(), block->predecessors.begin(), block->predecessors.end());
  }
}

}  // namespace

double Node::number() const {
  if (rep == Rep::Integer) return static_cast<double>(imm);
  return std::bit_cast<double>(static_cast<uint64_t>(imm) - (rep == Rep::Word ? kNumberOffset : 0));
}

void Block::insertBeforeEnd(Node* node) {
  node->block = this;
  nodes.insert(nodes.end() - 1, node);
}

Block* Graph::addBlock() {
  Block* block = &storage_.emplace_back();
  block->id = blocks.size();
  blocks.push_back(block);
  return block;
}

Node* Graph::make(Op op, Rep rep, uint8_t type, std::vector<Node*> inputs) {
  Node& node = nodes_.emplace_back();
  node.op = op;
  node.rep = rep;
  node.type = type;
  node.id = nodes_.size() - 1;
  node.inputs = std::move(inputs);
  return &node;
}

Node* Graph::constant(uint64_t bits, Rep rep, uint8_t type) {
  Node*& node = constants_[{bits, rep}];
  if (node == nullptr) {
    node = make(Op::Constant, rep, type);
    node->imm = static_cast<int64_t>(bits);
  }
  node->type &= type;
  return node;
}

Node* Graph::number(double value) {
  return constant(std::bit_cast<uint64_t>(value) + kNumberOffset, Rep::Word, kNumber);
}

Node* Graph::boolean(bool value) {
  return constant(value ? environment.trueValue : environment.falseValue, Rep::Word, kBoolean);
}

void Graph::applyReplacements() {
  for (Node& node : nodes_) {
    if (node.op == Op::Virtual) resolveInputs(node);
  }
  for (Block* block : blocks) {
    block->entryState = resolved(block->entryState);
    for (auto* list : {&block->phis, &block->nodes}) {
      std::erase_if(*list, [](const Node* node) { return node->replacement != nullptr; });
      for (Node* node : *list) resolveInputs(*node);
    }
  }
}

void Graph::removeEdge(Block* from, Block* to) {
  const auto position =
      std::find(to->predecessors.begin(), to->predecessors.end(), from) - to->predecessors.begin();
  to->predecessors.erase(to->predecessors.begin() + position);
  for (Node* phi : to->phis) phi->inputs.erase(phi->inputs.begin() + position);
  from->successors.erase(std::find(from->successors.begin(), from->successors.end(), to));
}

void Graph::analyze() {
  for (size_t index = 0; index < blocks.size(); ++index) blocks[index]->id = index;
  std::vector<Block*> reachable;
  for (Block* block : blocks) {
    const bool isReached =
        block == blocks[0] || std::any_of(block->predecessors.begin(), block->predecessors.end(),
                                          [&](const Block* each) { return each->id < block->id; });
    if (isReached) reachable.push_back(block);
    while (!isReached && !block->successors.empty()) removeEdge(block, block->successors.back());
  }
  blocks = std::move(reachable);
  for (size_t index = 0; index < blocks.size(); ++index) {
    blocks[index]->id = index;
    blocks[index]->dominator = blocks[index]->loop = blocks[index]->outerLoop = nullptr;
  }
  for (Block* block : blocks) {
    bool isHeader = false;
    for (Block* predecessor : block->predecessors) {
      if (predecessor->id >= block->id) {
        isHeader = true;
      } else {
        block->dominator = block->dominator == nullptr
                               ? predecessor
                               : commonDominator(block->dominator, predecessor);
      }
    }
    if (isHeader) {
      markLoop(block);
    } else {
      block->entryState = nullptr;
    }
  }
}

bool dominates(const Block* above, const Block* below) {
  while (below != nullptr && below->id > above->id) below = below->dominator;
  return below == above;
}

bool isInLoop(const Block* block, const Block* header) {
  const Block* loop = block != nullptr ? block->loop : nullptr;
  while (loop != nullptr && loop != header) loop = loop->outerLoop;
  return loop != nullptr;
}

}  // namespace io::ir
