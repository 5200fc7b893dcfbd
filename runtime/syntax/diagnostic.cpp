#include "runtime/syntax/diagnostic.h"

#include <cassert>

#include "runtime/syntax/operator_table.h"

namespace io::syntax {

std::string Diagnostic::message() const {
  const std::string name(operatorName);
  switch (problem) {
    case Problem::None: break;
    case Problem::UnterminatedComment: return "unterminated comment";
    case Problem::UnterminatedQuote: return "unterminated quote";
    case Problem::ZeroByte:
      return "zero byte, as in binary data or UTF-16 without its byte-order mark";
    case Problem::InvalidUtf8: return "bytes that are not valid UTF-8";
    case Problem::NoBreakSpace: return "no-break space where a plain one is needed";
    case Problem::TypographicQuote: return "typographic quote where a plain one is needed";
    case Problem::Unexpected: return "Syntax error near this location";
    case Problem::MissingArgument: return "missing argument in argument list";
    case Problem::UnmatchedParenthesis: return "unmatched ()s";
    case Problem::UnmatchedSquareBracket: return "unmatched []s";
    case Problem::UnmatchedCurlyBracket: return "unmatched {}s";
    case Problem::UnusedTokens: return "unused tokens";
    case Problem::NestedTooDeeply:
      return "code is nested more than " + std::to_string(kMaxNesting) + " levels deep";
    case Problem::AssignmentWithoutTarget: return name + " requires a symbol to its left.";
    case Problem::TargetWithArguments:
      return "The symbol to the left of " + name + " cannot have arguments.";
    case Problem::AssignmentWithoutValue: return name + " must be followed by a value.";
    case Problem::AssignmentOfManyValues:
      return "Assign operator passed multiple arguments, e.g., a " + name + " (b, c).";
    case Problem::InvalidAssignmentSlot:
      return "Value for '" + name + "' in Message OperatorTable assignOperators is not a symbol.";
    case Problem::InvalidPrecedence:
      return "Precedence for '" + name + "' must be a number from 0 to " +
             std::to_string(kPrecedenceLevels - 1) + ".";
  }
  assert(false && "a diagnostic has a problem");
  return {};
}

}  // namespace io::syntax
