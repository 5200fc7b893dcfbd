// A result that only the next operation uses, and that no checkpoint holds, need not be made. Its
// expression moves down into that operation, which is safe while nothing in between has written.
#include <algorithm>
#include <vector>

#include "jit/passes/effects.h"
#include "jit/passes/passes.h"
#include "jit/passes/vector_plans.h"

namespace io::ir {
namespace {

using Form = simd::VectorOperation::Form;
using Step = VectorExpression::Step;

class Fuser {
public:
  explicit Fuser(Graph& graph) : graph_(graph), uses_(graph.nodeCount()) {
    for (const Block* block : graph.blocks) {
      for (const auto* list : {&block->phis, &block->nodes}) {
        for (const Node* node : *list) {
          for (const Node* input : node->inputs) ++uses_[input->id];
        }
      }
    }
  }

  void run() {
    for (Block* block : graph_.blocks) {
      available_.clear();
      for (Node* node : block->nodes) visit(*node);
      std::erase_if(block->nodes, [&](const Node* node) { return absorbed_.contains(node); });
    }
  }

private:
  VectorExpression& expressionOf(const Node& node) { return graph_.vectorExpressions[node.imm]; }

  void visit(Node& node) {
    if (node.op == Op::Vector || node.op == Op::VectorUpdate) {
      for (Node* input : std::vector(node.inputs)) {
        if (available_.contains(input) && uses_[input->id] == 1) tryToAbsorb(node, *input);
      }
    }
    if (node.op == Op::Vector && expressionOf(node).last().form != Form::Reduction)
      available_.insert(&node);
    if (!Writes(node).isNothing()) available_.clear();
  }

  bool mayAbsorb(const Node& user, const Node& maker) {
    const VectorExpression& outer = expressionOf(user);
    const VectorExpression& inner = expressionOf(maker);
    // A clone needs its proto to exist, and a conversion is no step of a longer expression.
    if ((outer.isClone && user.inputs[0] == &maker) || inner.last().form == Form::Conversion)
      return false;
    return outer.last().form != Form::Conversion || inner.steps.size() == 1;
  }

  void tryToAbsorb(Node& user, Node& maker) {
    if (!mayAbsorb(user, maker)) return;
    VectorExpression& outer = expressionOf(user);
    VectorExpression joined{{}, outer.type, outer.resultType, outer.isClone};
    std::vector<Node*> inputs;
    const auto copy = [&](Step step, const Node& owner) {
      if (step.input != Step::kNoInput) {
        inputs.push_back(owner.inputs[step.input]);
        step.input = inputs.size() - 1;
      }
      joined.steps.push_back(step);
    };
    for (const Step& step : outer.steps) {
      if (step.operation || user.inputs[step.input] != &maker) {
        copy(step, user);
        continue;
      }
      for (const Step& each : expressionOf(maker).steps) copy(each, maker);
    }
    if (!planFor(joined, inputs).plan.expression.isRunnable()) return;

    // Changing in place a result that is never made is making another.
    if (user.op == Op::VectorUpdate && user.inputs[0] == &maker) {
      user.op = Op::Vector;
      user.state = maker.state;
      user.site = maker.site;
      user.reason = maker.reason;
      joined.isClone = expressionOf(maker).isClone;
    }
    user.inputs = std::move(inputs);
    outer = std::move(joined);
    absorbed_.insert(&maker);
  }

  Graph& graph_;
  std::vector<uint32_t> uses_;
  std::set<const Node*> available_;
  std::set<const Node*> absorbed_;
};

}  // namespace

void fuseVectors(Graph& graph) { Fuser(graph).run(); }

}  // namespace io::ir
