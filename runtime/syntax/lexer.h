// Cuts source into tokens, one at a time. It allocates nothing and never fails: a malformed token
// carries its problem, and the next one starts where it ends.
#pragma once

#include <string_view>

#include "runtime/syntax/token.h"

namespace io::syntax {

class Lexer {
public:
  explicit Lexer(std::string_view source, size_t start = 0) : source_(source), offset_(start) {}

  Token next();

  // For the last token, which has a problem.
  Diagnostic diagnose(const Token& token);
  // The diagnostic itself, or the likelier cause of it if an earlier string suggests one.
  Diagnostic likeliestCause(Diagnostic diagnostic);

private:
  // Zero beyond the end.
  [[nodiscard]] char at(size_t offset) const {
    return offset < source_.size() ? source_[offset] : '\0';
  }
  [[nodiscard]] size_t skipWhile(size_t offset, bool (*accepts)(char)) const;
  void advanceTo(size_t end);
  // Only a token's first problem counts.
  void noteProblem(Problem problem, Span span);

  Token::Kind readToken();
  Token::Kind readLineComment();
  Token::Kind readBlockComment();
  Token::Kind readInvalid();
  [[nodiscard]] size_t endOfDecimal() const;
  Token::Kind readTriQuote();
  Token::Kind readMonoQuote();
  void readIdentifier();

  std::string_view source_;
  size_t offset_;
  int32_t line_ = 1;
  Problem problem_ = Problem::None;
  Span problemSpan_;
  // A typographic quote that may have been meant to close a string.
  size_t suspectQuote_ = std::string_view::npos;
  // Once one string finds no closing quote, no later one will, so it need not search.
  bool lacksClosingQuote_ = false;
};

// Whether text is one identifier that does not start like a number or an operator.
bool isPlainName(std::string_view text);

}  // namespace io::syntax
