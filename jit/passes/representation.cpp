#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "jit/passes/passes.h"

namespace io::ir {
namespace {

bool isLoopPhi(const Node* node) { return node->op == Op::Phi && node->block->loop == node->block; }

bool isIntegerConstant(const Node* node) {
  if (!node->isConstant() || node->type != kNumber) return false;
  const double number = node->number();
  return number == std::trunc(number) && std::abs(number) < 0x1p53 &&
         (number != 0 || !std::signbit(number));
}

// A check of a loop's entry value, which blames the loop.
Node* checkOnEntry(Graph& graph, Block* header, Op op, Rep rep, Node* value) {
  Node* check = graph.make(op, rep, kNumber, {value});
  check->state = header->entryState;
  check->site = header->loopSite;
  check->reason = Reason::Hoisted;
  header->predecessors[0]->insertBeforeEnd(check);
  return check;
}

// The nodes that reach one of the seeds through nodes that pass the test.
template <class Passes>
std::set<Node*> sourcesOf(std::vector<Node*> seeds, Passes passes) {
  std::set<Node*> sources;
  while (!seeds.empty()) {
    Node* node = seeds.back();
    seeds.pop_back();
    if (passes(node) && sources.insert(node).second) {
      seeds.insert(seeds.end(), node->inputs.begin(), node->inputs.end());
    }
  }
  return sources;
}

template <class Visit>
void forEachNode(Graph& graph, Visit visit) {
  for (Block* block : graph.blocks) {
    for (Node* phi : block->phis) visit(phi);
    for (Node* node : block->nodes) visit(node);
  }
}

// Removes members of the set until all pass the test, which may look at the set.
template <class Holds>
void shrinkUntil(std::set<Node*>& nodes, Holds holds) {
  while (std::erase_if(nodes, [&](Node* node) { return !holds(node); }) != 0) {
  }
}

// An operation is done in integers if its operands are integers already, or if something that
// needs an integer (an index, %, a bit operation) uses it. Converting for its own sake never pays.
void chooseIntegers(Graph& graph) {
  const auto mayBeInteger = [](const Node* node) {
    return node->op == Op::Phi ? node->type == kNumber : node->has(kIntegral);
  };
  std::vector<Node*> seeds;
  std::set<Node*> integers;
  forEachNode(graph, [&](Node* node) {
    if (mayBeInteger(node)) integers.insert(node);
    if (node->op == Op::ToInteger) seeds.push_back(node->inputs[0]);
    if (node->op == Op::Modulo) seeds.push_back(node);
  });
  const std::set<Node*> wanted = sourcesOf(std::move(seeds), mayBeInteger);
  shrinkUntil(integers, [&](Node* node) {
    const bool isWanted = wanted.contains(node);
    if (isWanted && node->op != Op::Phi) return true;
    const bool checksEntry =
        isWanted && isLoopPhi(node) && node->block->maySpeculate && !node->inputs[0]->isConstant();
    return std::all_of(
        node->inputs.begin() + (checksEntry ? 1 : 0), node->inputs.end(), [&](Node* input) {
          return input->rep == Rep::Integer || integers.contains(input) || isIntegerConstant(input);
        });
  });
  for (Node* node : integers) node->rep = Rep::Integer;
}

class Converter {
public:
  explicit Converter(Graph& graph) : graph_(graph) {}

  void run() {
    for (Block* block : graph_.blocks) {
      const std::vector<Node*> nodes = std::move(block->nodes);
      block->nodes.clear();
      for (Node* node : nodes) {
        convertInputs(node);
        block->nodes.push_back(node);
      }
    }
    for (Block* block : graph_.blocks) {
      for (Node* phi : block->phis) convertIncoming(phi);
    }
    graph_.applyReplacements();
  }

private:
  Node* constantAs(Node* constant, Rep rep) {
    if (rep == Rep::Boolean)
      return graph_.constant(constant == graph_.boolean(true) ? 1 : 0, rep, kBoolean);
    if (rep == Rep::Double)
      return graph_.constant(std::bit_cast<uint64_t>(constant->number()), rep, kNumber);
    return graph_.constant(static_cast<int64_t>(constant->number()), rep, kNumber);
  }

  // New nodes go to the end of block. user gives its state to a conversion that may fail.
  Node* convert(Node* value, Rep rep, Block* block, const Node* user) {
    value = resolved(value);
    if (value->rep == rep) return value;
    if (value->isConstant() && (rep != Rep::Integer || isIntegerConstant(value))) {
      return constantAs(value, rep);
    }
    Node* conversion = nullptr;
    if (rep == Rep::Word) {
      conversion = graph_.make(Op::Box, rep, value->type, {value});
    } else if (rep == Rep::Double) {
      conversion = graph_.make(Op::ToDouble, rep, kNumber, {value});
    } else {
      conversion =
          graph_.make(Op::ToInteger, rep, kNumber, {convert(value, Rep::Double, block, user)});
      conversion->flags = user->flags & kSmall;
      conversion->state = user->state;
      conversion->site = user->site;
      conversion->reason = user->reason == Reason::Hoisted ? user->reason : Reason::Integer;
    }
    conversion->block = block;
    const bool isEnded = !block->nodes.empty() && block->terminator()->is(kEnds);
    block->nodes.insert(block->nodes.end() - (isEnded ? 1 : 0), conversion);
    return conversion;
  }

  static Rep wantedBy(const Node& node, size_t index) {
    switch (node.op) {
      case Op::Guard:
      case Op::Branch:
      case Op::Not:
      case Op::And: return Rep::Boolean;
      case Op::Less:
      case Op::LessOrEqual:
      case Op::Equal:
        return std::all_of(node.inputs.begin(), node.inputs.end(),
                           [](const Node* input) {
                             return input->rep == Rep::Integer || isIntegerConstant(input);
                           })
                   ? Rep::Integer
                   : Rep::Double;
      case Op::Below: return Rep::Integer;
      case Op::ToInteger: return Rep::Double;
      case Op::LoadItem: return index == 0 ? Rep::Word : Rep::Integer;
      case Op::StoreItem:
        if (index < 2) return index == 0 ? Rep::Word : Rep::Integer;
        return node.imm == kValueItems       ? Rep::Word
               : node.imm < kFirstFloatItems ? Rep::Integer
                                             : Rep::Double;
      default: return node.is(kArithmetic) ? node.rep : Rep::Word;
    }
  }

  void convertInputs(Node* node) {
    for (Node*& input : node->inputs) input = resolved(input);
    if (node->op == Op::Checkpoint) return;
    const bool changesNothing =
        node->op == Op::ToInteger || node->op == Op::Floor || node->op == Op::Ceil;
    if (changesNothing && node->inputs[0]->rep == Rep::Integer) {
      node->op = node->op == Op::ToInteger ? Op::Within : Op::ToDouble;
      node->state = nullptr;
      if (node->op == Op::Within) node->replacement = node->inputs[0];
      return;
    }
    std::vector<Node*> converted;
    converted.reserve(node->inputs.size());
    for (size_t index = 0; index < node->inputs.size(); ++index) {
      converted.push_back(convert(node->inputs[index], wantedBy(*node, index), node->block, node));
    }
    node->inputs = std::move(converted);
    if (node->rep == Rep::Double && node->op != Op::ToNumber) node->state = nullptr;
  }

  void convertIncoming(Node* phi) {
    Block* block = phi->block;
    for (size_t index = 0; index < phi->inputs.size(); ++index) {
      Node*& input = phi->inputs[index];
      input = resolved(input);
      if (phi->rep == Rep::Integer && input->rep != Rep::Integer && !input->isConstant()) {
        input = checkOnEntry(graph_, block, Op::ToInteger, Rep::Integer, input);
      } else {
        input = convert(input, phi->rep, block->predecessors[index], phi);
      }
    }
  }

  Graph& graph_;
};

}  // namespace

void speculateLoopTypes(Graph& graph) {
  std::vector<Node*> seeds;
  forEachNode(graph, [&](Node* node) {
    if (node->op == Op::ToNumber) seeds.push_back(node->inputs[0]);
  });
  std::set<Node*> numbers =
      sourcesOf(std::move(seeds), [](const Node* node) { return node->op == Op::Phi; });
  const auto isNumber = [&](Node* node) { return node->type == kNumber || numbers.contains(node); };
  shrinkUntil(numbers, [&](Node* phi) {
    const bool checksEntry =
        isLoopPhi(phi) && phi->block->maySpeculate && (phi->inputs[0]->type & kNumber) != 0;
    return std::all_of(phi->inputs.begin() + (checksEntry ? 1 : 0), phi->inputs.end(), isNumber);
  });
  for (Block* block : graph.blocks) {
    for (Node* phi : block->phis) {
      if (!numbers.contains(phi) || isNumber(phi->inputs[0])) continue;
      phi->inputs[0] = checkOnEntry(graph, block, Op::ToNumber, Rep::Double, phi->inputs[0]);
    }
  }
}

void chooseRepresentations(Graph& graph) {
  for (Block* block : graph.blocks) {
    for (Node* phi : block->phis) {
      if (phi->type == kNumber) phi->rep = Rep::Double;
      if (phi->type == kBoolean) phi->rep = Rep::Boolean;
    }
  }
  chooseIntegers(graph);
  Converter(graph).run();
}

}  // namespace io::ir
