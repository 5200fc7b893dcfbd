#include "runtime/syntax/shuffled_tree.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "runtime/syntax/shuffler.h"

namespace io::syntax {

// See shuffler.h for what each member does.
class ShuffledTree::Editor {
public:
  using Node = ShuffledNode;
  template <class T>
  using Vector = std::vector<T>;

  Editor(ShuffledTree& tree, const OperatorTable& operators) : tree_(tree), operators_(operators) {}

  static std::string_view nameOf(const Node& node) { return node.name; }
  static bool isTerminator(const Node& node) { return node.name == ";"; }
  static bool isGroup(const Node& node) { return node.name.empty(); }
  [[nodiscard]] Meaning meaningOf(const Node& node) const {
    return operators_.meaningOf(node.name);
  }

  Node* takeGroup(Node& node) {
    const SyntaxNode& written = *node.written;
    const Span span{written.open ? written.open->offset : written.span.end, written.span.end};
    return add({Node::Kind::Group, "", &written, span, std::exchange(node.arguments, {})});
  }

  static void dropGroup(Node& node) {
    const Node& group = *node.arguments[0];
    node.span.end = std::max(node.span.end, group.span.end);
    node.arguments = group.arguments;
  }

  static void addOperand(Node& node, Node& operand) {
    assert(node.arguments.empty());
    node.kind = Node::Kind::Operator;
    node.arguments.push_back(&operand);
  }

  void makeAssignment(Node& target, const Node& assignment, std::string_view slot, Node& value) {
    const std::string_view quoted = keep('"' + std::string(target.name) + '"');
    target.arguments = {add({Node::Kind::Target, quoted, target.written, target.span}), &value};
    target.kind = Node::Kind::Assignment;
    target.name = keep(std::string(slot));
    target.written = assignment.written;
    target.span.end = assignment.span.end;
  }

  void report(Problem problem, const Node& node) {
    tree_.diagnostics_.push_back({problem, node.written->token.span(), node.name});
  }

private:
  Node* add(Node node) { return &tree_.nodes_.emplace_back(std::move(node)); }
  std::string_view keep(std::string name) { return tree_.names_.emplace_back(std::move(name)); }

  ShuffledTree& tree_;
  const OperatorTable& operators_;
};

ShuffledTree::ShuffledTree(const SyntaxTree& written, const OperatorTable& operators)
    : diagnostics_(written.diagnostics().begin(), written.diagnostics().end()) {
  copyNodes(written);
  if (first_ == nullptr || first_->name == kNoShuffling) return;
  Editor editor(*this, operators);
  Shuffler(editor).shuffle(*first_);
  widenSpans();
}

void ShuffledTree::copyNodes(const SyntaxTree& written) {
  const auto copy = [this](const SyntaxNode* node) -> ShuffledNode* {
    if (node == nullptr) return nullptr;
    return &nodes_.emplace_back(
        ShuffledNode{ShuffledNode::Kind::AsWritten, node->name(), node, node->span});
  };
  first_ = copy(written.first());
  // The list grows while it is read.
  for (size_t done = 0; done < nodes_.size();) {
    ShuffledNode& node = nodes_[done++];
    for (const auto* argument : node.written->arguments) node.arguments.push_back(copy(argument));
    node.next = copy(node.written->next);
  }
  assert(nodes_.size() == written.nodes().size());
}

// An operator ends where its operand does, so inner chains come first.
void ShuffledTree::widenSpans() {
  struct Chain {
    ShuffledNode* first;
    ShuffledNode* parent;
  };
  std::vector<Chain> chains{{first_, nullptr}};
  for (size_t done = 0; done < chains.size();) {
    for (ShuffledNode* node = chains[done++].first; node != nullptr; node = node->next) {
      for (ShuffledNode* argument : node->arguments) chains.push_back({argument, node});
    }
  }
  for (; chains.size() > 1; chains.pop_back()) {
    const auto [first, parent] = chains.back();
    for (const ShuffledNode* node = first; node != nullptr; node = node->next) {
      parent->span.end = std::max(parent->span.end, node->span.end);
    }
  }
}

}  // namespace io::syntax
