// Io's grammar, for any kind of tree. Operators are plain messages here; see shuffler.h.
//
//   chain     = { message | terminator }
//   message   = symbol [ "(" arguments ")" ] | open arguments close
//   arguments = [ chain { "," chain } ]
//
// A Builder makes the tree. The runtime's makes Messages and throws at the first problem. The one
// in syntax_tree.cpp keeps everything and returns, and then the grammar recovers. A Builder has:
//
//   Node                                  with a member `Node* next`
//   Vector<T>                             may hold the only pointer to a Node
//   void see(token)                       every token in turn, before anything is made of it
//   Node* makeSymbol(token)               for a name, an operator, a number or a quote
//   Node* makeTerminator(token)
//   Node* makeBrackets(open)              for brackets that follow no symbol
//   Node* makeMissing(token)              for an argument that is lacking before the token
//   void open(node, token)
//   void close(node, arguments, token)    the token is null if the bracket is never closed
//   void report(diagnostic)
#pragma once

#include <array>
#include <cassert>
#include <optional>
#include <span>
#include <utility>

#include "runtime/syntax/lexer.h"

namespace io::syntax {

enum class Bracket : uint8_t { Round, Square, Curly };

inline Bracket bracketOf(const Token& token) {
  assert(token.kind == Token::Kind::Open || token.kind == Token::Kind::Close);
  const char mark = token.text[0];
  if (mark == '(' || mark == ')') return Bracket::Round;
  return mark == '[' || mark == ']' ? Bracket::Square : Bracket::Curly;
}

// The message that brackets send if they follow no symbol.
inline std::string_view messageNameOf(Bracket bracket) {
  if (bracket == Bracket::Round) return "";
  return bracket == Bracket::Square ? "squareBrackets" : "curlyBrackets";
}

// Keeps its own stack of open brackets, so that nesting costs no machine stack.
template <class Builder>
class Grammar {
public:
  using Node = Builder::Node;

  Grammar(Lexer lexer, Builder& builder) : lexer_(lexer), builder_(builder) {}

  // Answers the first message, or null if there is none.
  Node* parse() {
    for (;;) {
      const Token token = nextToken();
      if (token.isTrivia()) continue;
      Node* const symbol = std::exchange(lastSymbol_, nullptr);
      switch (token.kind) {
        case Kind::End: return finish(token);
        case Kind::Invalid: break;
        case Kind::Terminator: noteTerminator(token); break;
        case Kind::Open: open(token, symbol); break;
        case Kind::Comma: separate(token); break;
        case Kind::Close: close(token); break;
        default: linkTerminator(); lastSymbol_ = link(builder_.makeSymbol(token));
      }
    }
  }

private:
  using Kind = Token::Kind;

  struct Chain {
    Node* first = nullptr;
    Node* last = nullptr;
  };
  struct OpenList {
    Bracket bracket;
    size_t offset;
    Chain outer;           // its last message gets the arguments
    size_t firstArgument;  // in arguments_
  };

  Token nextToken() {
    const Token token = lexer_.next();
    builder_.see(token);
    if (token.problem != Problem::None) builder_.report(lexer_.diagnose(token));
    return token;
  }

  Node* link(Node* node) {
    (chain_.last != nullptr ? chain_.last->next : chain_.first) = node;
    return chain_.last = node;
  }

  // A terminator joins the chain only once a message follows it.
  void linkTerminator() {
    if (!terminator_) return;
    assert(chain_.first != nullptr);
    link(builder_.makeTerminator(*terminator_));
    terminator_.reset();
  }

  void noteTerminator(const Token& token) {
    if (chain_.first != nullptr) {
      if (!terminator_) terminator_ = token;
    } else if (!open_.empty() && token.text == ";") {
      builder_.report({Problem::UnusedTokens, token.span()});
    }
  }

  void open(const Token& token, const Node* symbol) {
    const Bracket bracket = bracketOf(token);
    if (symbol == nullptr || bracket != Bracket::Round) {
      linkTerminator();
      link(builder_.makeBrackets(token));
    }
    builder_.open(*chain_.last, token);
    if (open_.size() == kMaxNesting) {
      builder_.report({Problem::NestedTooDeeply, token.span()});
      skipList();
      return;
    }
    ++openCount(bracket);
    open_.push_back({bracket, token.offset, std::exchange(chain_, {}), arguments_.size()});
  }

  // Leaves out what lies too deep, so that whoever walks the tree has a bound to rely on.
  void skipList() {
    for (size_t depth = 1;;) {
      const Token token = nextToken();
      if (token.kind == Kind::Open) ++depth;
      if (token.kind == Kind::Close) --depth;
      if (depth == 0 || token.kind == Kind::End) {
        builder_.close(*chain_.last, {}, depth == 0 ? &token : nullptr);
        return;
      }
    }
  }

  [[nodiscard]] bool followsComma() const {
    return chain_.first == nullptr && arguments_.size() > open_.back().firstArgument;
  }

  void endArgument(const Token& token) {
    terminator_.reset();
    Node* first = std::exchange(chain_, {}).first;
    arguments_.push_back(first != nullptr ? first : builder_.makeMissing(token));
  }

  void separate(const Token& token) {
    if (open_.empty()) {
      reportLikeliest(Problem::Unexpected, token.span());
      noteTerminator(token);
      return;
    }
    if (followsComma()) {
      reportLikeliest(Problem::MissingArgument, token.span());
    } else if (chain_.first == nullptr) {
      builder_.report({Problem::UnusedTokens, token.span()});
    }
    endArgument(token);
  }

  // A bracket of the wrong kind closes the list that it matches, or failing that the innermost.
  void close(const Token& token) {
    if (open_.empty()) {
      reportLikeliest(Problem::Unexpected, token.span());
      return;
    }
    if (followsComma()) reportLikeliest(Problem::MissingArgument, token.span());
    const Bracket bracket = bracketOf(token);
    while (open_.back().bracket != bracket) {
      reportUnmatched();
      if (openCount(bracket) == 0) break;
      endList(token, false);
    }
    endList(token, true);
  }

  void endList(const Token& token, bool isClosedByToken) {
    assert(!open_.empty());
    if (chain_.first != nullptr || followsComma()) endArgument(token);
    const OpenList& list = open_.back();
    chain_ = list.outer;
    builder_.close(*chain_.last, std::span(arguments_).subspan(list.firstArgument),
                   isClosedByToken ? &token : nullptr);
    arguments_.resize(list.firstArgument);
    --openCount(list.bracket);
    open_.pop_back();
  }

  Node* finish(const Token& end) {
    while (!open_.empty()) {
      reportUnmatched();
      endList(end, false);
    }
    assert(arguments_.empty());
    return chain_.first;
  }

  size_t& openCount(Bracket bracket) { return openCounts_[static_cast<size_t>(bracket)]; }

  void reportUnmatched() {
    const OpenList& list = open_.back();
    reportLikeliest(list.bracket == Bracket::Round    ? Problem::UnmatchedParenthesis
                    : list.bracket == Bracket::Square ? Problem::UnmatchedSquareBracket
                                                      : Problem::UnmatchedCurlyBracket,
                    {list.offset, list.offset + 1});
  }
  void reportLikeliest(Problem problem, Span span) {
    builder_.report(lexer_.likeliestCause({problem, span}));
  }

  Lexer lexer_;
  Builder& builder_;
  Chain chain_;
  Node* lastSymbol_ = nullptr;  // if the last token made it
  std::optional<Token> terminator_;
  Builder::template Vector<OpenList> open_;
  std::array<size_t, 3> openCounts_{};         // of each kind of bracket in open_
  Builder::template Vector<Node*> arguments_;  // the finished ones of all open lists
};

}  // namespace io::syntax
