// What can be wrong with source.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/syntax/positions.h"

namespace io::syntax {

// How deep arguments may lie inside one another, whether brackets, operators or assignments made
// them.
constexpr size_t kMaxNesting = 10'000;

enum class Problem : uint8_t {
  None,
  // Found by the lexer.
  UnterminatedComment,
  UnterminatedQuote,
  ZeroByte,
  InvalidUtf8,
  NoBreakSpace,
  TypographicQuote,
  // Found by the lexer or the grammar.
  Unexpected,
  // Found by the grammar.
  MissingArgument,
  UnmatchedParenthesis,
  UnmatchedSquareBracket,
  UnmatchedCurlyBracket,
  UnusedTokens,
  // Found by the grammar or the shuffler.
  NestedTooDeeply,
  // Found by the shuffler.
  AssignmentWithoutTarget,
  TargetWithArguments,
  AssignmentWithoutValue,
  AssignmentOfManyValues,
  InvalidAssignmentSlot,
  InvalidPrecedence,
};

struct Diagnostic {
  // What is wrong, without the place, in the words that `io` uses.
  [[nodiscard]] std::string message() const;

  Problem problem;
  Span span;
  std::string_view operatorName = {};  // for the shuffler's problems
};

}  // namespace io::syntax
