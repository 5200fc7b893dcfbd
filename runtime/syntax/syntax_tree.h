// Source as it was written, for tools. Operators are plain messages here; see shuffled_tree.h.
//
// Any bytes give a tree, and it loses nothing: its tokens and the blanks between them are the
// source. Every comment belongs to one node, or to the tree. No node lies inside more than
// kMaxNesting others.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/syntax/token.h"

namespace io::syntax {

// One message of a chain.
struct SyntaxNode {
  enum class Kind : uint8_t {
    Symbol,      // a name, an operator, a number or a quote, as its token tells
    Brackets,    // that follow no symbol: `(a)`, `[a]` or `{a}`
    Terminator,  // the first `;` or newline between two statements
    Missing,     // an argument that is lacking, as in `f(a, , b)`; its span is empty
  };

  // That of the Message which Io makes of it.
  [[nodiscard]] std::string_view name() const;

  Kind kind;
  Token token;  // its first
  Span span;    // from there to the end of its arguments

  std::optional<Token> open = {};
  std::optional<Token> close = {};          // absent too if the bracket is never closed
  std::vector<SyntaxNode*> arguments = {};  // the first message of each
  SyntaxNode* next = nullptr;
  SyntaxNode* parent = nullptr;  // the message in whose brackets it stands

  std::vector<Token> commentsBefore = {};
  std::vector<Token> commentsInside = {};  // in its brackets, with no message left to precede
  std::vector<Token> commentsAfter = {};   // on the line where it, or its symbol, ends
};

class SyntaxTree {
public:
  // Parses UTF-8, which may have a byte-order mark and CRLF line ends. Offsets refer to this text.
  explicit SyntaxTree(std::string source);

  [[nodiscard]] std::string_view source() const { return *source_; }
  [[nodiscard]] std::string_view textOf(Span span) const {
    return source().substr(span.begin, span.size());
  }

  // Null if the source holds no message.
  [[nodiscard]] const SyntaxNode* first() const { return first_; }
  // All of them, in the order in which they start.
  [[nodiscard]] const std::deque<SyntaxNode>& nodes() const { return nodes_; }
  // The innermost whose span contains the offset, or null.
  [[nodiscard]] const SyntaxNode* nodeAt(size_t offset) const;

  [[nodiscard]] std::span<const Token> tokens() const { return tokens_; }
  // Those that have no message left to precede.
  [[nodiscard]] std::span<const Token> commentsAtEnd() const { return commentsAtEnd_; }
  // In the order in which they were found. `io` raises the first.
  [[nodiscard]] std::span<const Diagnostic> diagnostics() const { return diagnostics_; }

private:
  class Builder;

  std::unique_ptr<const std::string> source_;  // views of it outlast a move of the tree
  std::vector<Token> tokens_;
  std::deque<SyntaxNode> nodes_;
  const SyntaxNode* first_ = nullptr;
  std::vector<Token> commentsAtEnd_;
  std::vector<Diagnostic> diagnostics_;
};

}  // namespace io::syntax
