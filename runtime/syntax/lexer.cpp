#include "runtime/syntax/lexer.h"

#include <utf8proc.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "runtime/syntax/characters.h"

namespace io::syntax {
namespace {

using Kind = Token::Kind;
constexpr size_t kNowhere = std::string_view::npos;
constexpr std::string_view kTripleQuote = R"(""")";
constexpr std::string_view kOpeningTypographicQuote = "\u201C";
constexpr std::string_view kClosingTypographicQuote = "\u201D";

// Why a character cannot be part of a name, if so. These are what word processors and web pages put
// in place of plain ones. An apostrophe inside a word is harmless.
Problem objectionTo(int32_t character, bool isFirst) {
  switch (character) {
    case 0x00A0:
    case 0x2007:
    case 0x202F: return Problem::NoBreakSpace;
    case 0x2018:
    case 0x2019: return isFirst ? Problem::TypographicQuote : Problem::None;
    case 0x201C:
    case 0x201D:
    case 0x201E: return Problem::TypographicQuote;
    default: return Problem::None;
  }
}

}  // namespace

Token Lexer::next() {
  offset_ = skipWhile(offset_, isBlank);
  const size_t start = offset_;
  const int32_t line = line_;
  problem_ = Problem::None;
  const Kind kind = readToken();
  assert(offset_ <= source_.size());
  assert(offset_ > start || kind == Kind::End);
  return {kind, problem_, line, start, {source_.data() + start, offset_ - start}};
}

Diagnostic Lexer::diagnose(const Token& token) {
  assert(token.problem != Problem::None && token.span().end == offset_);
  return likeliestCause({token.problem, problemSpan_});
}

Diagnostic Lexer::likeliestCause(Diagnostic diagnostic) {
  const size_t quote = std::exchange(suspectQuote_, kNowhere);
  if (quote == kNowhere) return diagnostic;
  return {Problem::TypographicQuote, {quote, quote + kClosingTypographicQuote.size()}};
}

size_t Lexer::skipWhile(size_t offset, bool (*accepts)(char)) const {
  while (accepts(at(offset))) ++offset;
  return offset;
}

void Lexer::advanceTo(size_t end) {
  line_ += static_cast<int32_t>(std::count(source_.begin() + offset_, source_.begin() + end, '\n'));
  offset_ = end;
}

void Lexer::noteProblem(Problem problem, Span span) {
  if (problem_ != Problem::None) return;
  problem_ = problem;
  problemSpan_ = span;
}

Kind Lexer::readToken() {
  if (offset_ == source_.size()) return Kind::End;
  const char first = source_[offset_];
  switch (first) {
    case '\n': ++line_; [[fallthrough]];
    case ';': ++offset_; return Kind::Terminator;
    case ',': ++offset_; return Kind::Comma;
    case '(':
    case '[':
    case '{': ++offset_; return Kind::Open;
    case ')':
    case ']':
    case '}': ++offset_; return Kind::Close;
    case '"':
      return source_.substr(offset_).starts_with(kTripleQuote) ? readTriQuote() : readMonoQuote();
    case '#': return readLineComment();
    case '/':
      if (at(offset_ + 1) == '/') return readLineComment();
      if (at(offset_ + 1) == '*') return readBlockComment();
      break;
    case '\\':
      if (const size_t end = skipWhile(offset_ + 1, isBlank); at(end) == '\n') {
        advanceTo(end + 1);
        return Kind::Continuation;
      }
      break;
    default: break;
  }
  if (first == '0' && (at(offset_ + 1) | 0x20) == 'x' && isHexDigit(at(offset_ + 2))) {
    offset_ = skipWhile(offset_ + 2, isHexDigit);
    return Kind::HexNumber;
  }
  if (const size_t end = endOfDecimal(); end != offset_) {
    offset_ = end;
    return Kind::Number;
  }
  if (first != ':' && isIdentifierPart(first)) {
    readIdentifier();
  } else if (isOperatorPart(first)) {
    offset_ = skipWhile(offset_, isOperatorPart);
  } else {
    return readInvalid();
  }
  return Kind::Identifier;
}

// A point or an exponent without digits spoils the whole number: `1.` and `1e` are identifiers.
size_t Lexer::endOfDecimal() const {
  size_t end = skipWhile(offset_, isDigit);
  if (at(end) == '.') {
    if (!isDigit(at(end + 1))) return offset_;
    end = skipWhile(end + 1, isDigit);
  }
  if (end == offset_ || (at(end) | 0x20) != 'e') return end;
  end += at(end + 1) == '+' || at(end + 1) == '-' ? 2 : 1;
  return isDigit(at(end)) ? skipWhile(end, isDigit) : offset_;
}

Kind Lexer::readLineComment() {
  offset_ = std::min(source_.find('\n', offset_), source_.size());
  return Kind::LineComment;
}

Kind Lexer::readBlockComment() {
  size_t end = offset_ + 2;
  size_t depth = 1;
  while (depth > 0 && end < source_.size()) {
    const std::string_view pair = source_.substr(end, 2);
    if (pair == "/*") ++depth;
    if (pair == "*/") --depth;
    end += pair == "/*" || pair == "*/" ? 2 : 1;
  }
  if (depth > 0) noteProblem(Problem::UnterminatedComment, {offset_, end});
  advanceTo(end);
  return Kind::BlockComment;
}

// A run of one character is one mistake.
Kind Lexer::readInvalid() {
  const char character = source_[offset_];
  const size_t end = std::min(source_.find_first_not_of(character, offset_), source_.size());
  noteProblem(character == '\0' ? Problem::ZeroByte : Problem::Unexpected, {offset_, end});
  offset_ = end;
  return Kind::Invalid;
}

Kind Lexer::readTriQuote() {
  const size_t close = source_.find(kTripleQuote, offset_ + kTripleQuote.size());
  if (close == kNowhere) noteProblem(Problem::UnterminatedQuote, {offset_, source_.size()});
  advanceTo(close == kNowhere ? source_.size() : close + kTripleQuote.size());
  return Kind::TriQuote;
}

// One that is never closed ends with its line, so that the lines after it still count as code.
Kind Lexer::readMonoQuote() {
  size_t close = lacksClosingQuote_ ? source_.size() : offset_ + 1;
  while (close < source_.size() && source_[close] != '"') close += source_[close] == '\\' ? 2 : 1;
  lacksClosingQuote_ = close >= source_.size();

  const std::string_view quoted = source_.substr(offset_, close - offset_);
  const std::string_view firstLine = quoted.substr(0, quoted.find('\n'));
  if (suspectQuote_ == kNowhere && (firstLine.size() < quoted.size() || lacksClosingQuote_)) {
    const size_t closing = firstLine.find(kClosingTypographicQuote);
    if (closing < firstLine.find(kOpeningTypographicQuote)) suspectQuote_ = offset_ + closing;
  }
  const size_t end = lacksClosingQuote_ ? offset_ + firstLine.size() : close + 1;
  if (lacksClosingQuote_) noteProblem(Problem::UnterminatedQuote, {offset_, end});
  advanceTo(end);
  return Kind::MonoQuote;
}

void Lexer::readIdentifier() {
  const size_t start = offset_;
  while (isIdentifierPart(at(offset_))) {
    if (!isBeyondAscii(source_[offset_])) {
      ++offset_;
      continue;
    }
    int32_t character = 0;
    const auto length =
        utf8proc_iterate(reinterpret_cast<const uint8_t*>(&source_[offset_]),
                         static_cast<utf8proc_ssize_t>(source_.size() - offset_), &character);
    const size_t end = offset_ + (length > 0 ? length : 1);
    noteProblem(length > 0 ? objectionTo(character, offset_ == start) : Problem::InvalidUtf8,
                {offset_, end});
    offset_ = end;
  }
}

bool isPlainName(std::string_view text) {
  return !text.empty() && (isLetter(text[0]) || text[0] == '_' || isBeyondAscii(text[0])) &&
         std::all_of(text.begin(), text.end(), isIdentifierPart);
}

}  // namespace io::syntax
