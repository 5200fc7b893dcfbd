// The pieces that source is cut into. Only blanks lie between them.
#pragma once

#include <cstdint>
#include <string_view>

#include "runtime/syntax/diagnostic.h"

namespace io::syntax {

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
    Terminator,   // `;` or a newline
    LineComment,  // without its newline
    BlockComment,
    Continuation,  // a backslash and the newline that it hides
    Invalid,       // characters that can start no token
  };

  [[nodiscard]] Span span() const { return {offset, offset + text.size()}; }
  [[nodiscard]] bool isNumber() const { return kind == Kind::Number || kind == Kind::HexNumber; }
  [[nodiscard]] bool isQuote() const { return kind == Kind::MonoQuote || kind == Kind::TriQuote; }
  [[nodiscard]] bool isComment() const {
    return kind == Kind::LineComment || kind == Kind::BlockComment;
  }
  // Whether it means as little as a blank.
  [[nodiscard]] bool isTrivia() const { return isComment() || kind == Kind::Continuation; }

  Kind kind = Kind::End;
  Problem problem = Problem::None;
  int32_t line = 0;  // on which it starts
  size_t offset = 0;
  std::string_view text = {};  // as written; a view of the source
};

}  // namespace io::syntax
