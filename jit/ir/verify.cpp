#include <set>

#include "jit/ir/ir.h"

namespace io::ir {
namespace {

class Verifier {
public:
  explicit Verifier(const Graph& graph) {
    for (const Block* block : graph.blocks) checkBlock(*block);
    for (const Block* block : graph.blocks) {
      for (const Node* phi : block->phis) checkPhi(*phi, *block);
    }
  }

  std::string faults;

private:
  void require(bool holds, const Node& node, const char* what) {
    if (!holds)
      faults += "v" + std::to_string(node.id) + " " + nameOf(node.op) + ": " + what + "\n";
  }

  void checkUse(const Node& user, const Node* used, const Block& place) {
    require(used != nullptr && used->replacement == nullptr, user, "uses a dead node");
    if (used == nullptr) return;
    require(used->op != Op::Marker || user.op == Op::Checkpoint, user, "uses a context not made");
    if (used->op == Op::Virtual && virtuals_.insert(used).second) {
      for (const Node* field : used->inputs) checkUse(*used, field, place);
    }
    if (used->is(kFloating)) return;
    require(defined_.contains(used) && dominates(used->block, &place), user,
            "uses a node that does not dominate it");
  }

  void checkPhi(const Node& phi, const Block& block) {
    require(phi.inputs.size() == block.predecessors.size(), phi, "has the wrong number of inputs");
    for (size_t index = 0; index < std::min(phi.inputs.size(), block.predecessors.size());
         ++index) {
      checkUse(phi, phi.inputs[index], *block.predecessors[index]);
    }
  }

  void checkBlock(const Block& block) {
    defined_.insert(block.phis.begin(), block.phis.end());
    if (block.nodes.empty()) faults += "b" + std::to_string(block.id) + " is empty\n";
    for (const Node* node : block.nodes) {
      require(node->block == &block, *node, "names another block");
      require(node->is(kEnds) == (node == block.terminator()), *node, "is misplaced");
      for (const Node* input : node->inputs) checkUse(*node, input, block);
      for (const Node* other : {node->state, node->anchor}) {
        if (other != nullptr) checkUse(*node, other, block);
      }
      const bool mayLeave = node->op == Op::Guard || node->op == Op::Exit || node->op == Op::Call ||
                            node->op == Op::Append || node->op == Op::ToNumber ||
                            node->op == Op::ToInteger || node->has(kChecksRange | kChecksSign);
      require(!mayLeave || (node->state != nullptr && node->state->op == Op::Checkpoint), *node,
              "has no state");
      defined_.insert(node);
    }
  }

  std::set<const Node*> defined_;
  std::set<const Node*> virtuals_;
};

}  // namespace

std::string verify(const Graph& graph) { return Verifier(graph).faults; }

}  // namespace io::ir
