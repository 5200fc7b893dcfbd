// Cuts source into tokens, one at a time. Blanks and comments never come out.
#pragma once

#include "runtime/syntax/syntax_error.h"

namespace io {

struct Token {
  enum class Kind : uint8_t {
    End,
    Identifier,  // operators too
    Number,
    HexNumber,
    MonoQuote,
    TriQuote,
    Open,
    Close,
    Comma,
    Terminator,
  };

  Kind kind;
  std::string_view text;  // as written; a view of the source
  size_t offset;
  int32_t line;
};

class Lexer {
public:
  Lexer(State& state, std::string_view source, Symbol* label);

  Token next();

  [[nodiscard]] SourcePlace placeOf(size_t offset) const;
  // Raises a syntax error, or the likelier cause of it if an earlier string suggests one.
  [[noreturn]] void fail(size_t offset, std::string_view problem) const;

private:
  // Zero beyond the end.
  [[nodiscard]] char at(size_t offset) const {
    return offset < source_.size() ? source_[offset] : '\0';
  }
  [[nodiscard]] size_t skipWhile(size_t offset, bool (*accepts)(char)) const;
  void skipPadding();
  void skipBlockComment();
  void advanceTo(size_t end);

  Token::Kind readToken();
  [[nodiscard]] size_t endOfDecimal() const;
  Token::Kind readQuote();
  void readIdentifier();

  State& state_;
  std::string_view source_;
  Symbol* label_;
  size_t offset_ = 0;
  int32_t line_ = 1;
  // A typographic quote that may have been meant to close a string.
  size_t suspectQuote_ = std::string_view::npos;
};

// Whether text is one identifier that does not start like a number or an operator.
bool isPlainName(std::string_view text);

// What a number or quote token stands for; unset for the other kinds.
Value literalValue(State& state, const Token& token);

}  // namespace io
