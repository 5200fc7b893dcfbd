#include "runtime/syntax/syntax_tree.h"

#include <algorithm>
#include <cassert>
#include <iterator>
#include <utility>

#include "runtime/syntax/grammar.h"
#include "runtime/syntax/source.h"

namespace io::syntax {

std::string_view SyntaxNode::name() const {
  if (kind == Kind::Brackets) return messageNameOf(bracketOf(token));
  return kind == Kind::Terminator ? ";" : token.text;
}

// See grammar.h for what each member does.
class SyntaxTree::Builder {
public:
  using Node = SyntaxNode;
  template <class T>
  using Vector = std::vector<T>;

  explicit Builder(SyntaxTree& tree) : tree_(tree) {}

  void see(const Token& token) {
    if (token.kind == Token::Kind::End) return;
    tree_.tokens_.push_back(token);
    if (token.isComment()) {
      placeComment(token);
    } else if (token.text.ends_with('\n')) {
      lastOnLine_ = nullptr;
    } else if (token.kind == Token::Kind::Comma || token.kind == Token::Kind::Terminator) {
      isAfterSeparator_ = true;
    }
  }

  Node* makeSymbol(const Token& token) {
    Node& node = addMessage(Node::Kind::Symbol, token);
    noteEndOf(node);
    return &node;
  }
  Node* makeBrackets(const Token& open) { return &addMessage(Node::Kind::Brackets, open); }
  Node* makeTerminator(const Token& token) { return &add(Node::Kind::Terminator, token); }
  Node* makeMissing(const Token& following) {
    return &add(Node::Kind::Missing,
                {Token::Kind::Invalid, Problem::MissingArgument, following.line, following.offset});
  }

  void open(Node& node, const Token& token) {
    assert(node.parent == parent_);
    node.open = token;
    parent_ = &node;
    lastOnLine_ = nullptr;
  }

  void close(Node& node, std::span<Node* const> arguments, const Token* token) {
    assert(parent_ == &node);
    parent_ = node.parent;
    node.arguments.assign(arguments.begin(), arguments.end());
    node.commentsInside = std::exchange(unplacedComments_, {});
    if (token != nullptr) node.close = *token;
    node.span.end = token != nullptr ? token->span().end : endOfUnclosed(node);
    noteEndOf(node);
  }

  void report(const Diagnostic& diagnostic) { tree_.diagnostics_.push_back(diagnostic); }

  void finish() {
    assert(parent_ == nullptr);
    tree_.commentsAtEnd_ = std::move(unplacedComments_);
  }

private:
  Node& add(Node::Kind kind, const Token& token) {
    assert(tree_.nodes_.empty() || tree_.nodes_.back().span.begin <= token.offset);
    return tree_.nodes_.emplace_back(
        Node{.kind = kind, .token = token, .span = token.span(), .parent = parent_});
  }

  Node& addMessage(Node::Kind kind, const Token& token) {
    Node& node = add(kind, token);
    node.commentsBefore = std::exchange(unplacedComments_, {});
    return node;
  }

  void noteEndOf(Node& node) {
    lastOnLine_ = &node;
    isAfterSeparator_ = false;
  }

  // In `a, /* x */ b` the comment is about b, and in `a, // x` about a.
  void placeComment(const Token& comment) {
    if (isAfterSeparator_ && comment.kind == Token::Kind::BlockComment) lastOnLine_ = nullptr;
    (lastOnLine_ != nullptr ? lastOnLine_->commentsAfter : unplacedComments_).push_back(comment);
  }

  static size_t endOfUnclosed(const Node& node) {
    if (node.arguments.empty()) return node.open.value_or(node.token).span().end;
    const Node* last = node.arguments.back();
    while (last->next != nullptr) last = last->next;
    return last->span.end;
  }

  SyntaxTree& tree_;
  Node* parent_ = nullptr;
  Node* lastOnLine_ = nullptr;
  bool isAfterSeparator_ = false;
  std::vector<Token> unplacedComments_;
};

SyntaxTree::SyntaxTree(std::string source)
    : source_(std::make_unique<const std::string>(std::move(source))) {
  Builder builder(*this);
  first_ = Grammar(Lexer(*source_, startOfText(*source_)), builder).parse();
  builder.finish();
}

const SyntaxNode* SyntaxTree::nodeAt(size_t offset) const {
  const auto after = std::ranges::upper_bound(
      nodes_, offset, {}, [](const SyntaxNode& node) { return node.span.begin; });
  const SyntaxNode* node = after == nodes_.begin() ? nullptr : &*std::prev(after);
  while (node != nullptr && !node->span.contains(offset)) node = node->parent;
  return node;
}

}  // namespace io::syntax
