#include "runtime/syntax/lexer.h"

#include <algorithm>
#include <charconv>
#include <limits>

#include "runtime/core/utf8.h"
#include "runtime/syntax/source.h"

namespace io {
namespace {

using Kind = Token::Kind;
constexpr size_t kNowhere = std::string_view::npos;
constexpr std::string_view kTripleQuote = R"(""")";
constexpr std::string_view kTypographicQuote = "typographic quote where a plain one is needed";

bool isDigit(char c) { return c >= '0' && c <= '9'; }
bool isHexDigit(char c) { return isDigit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'f'); }
bool isBlank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\f' || c == '\v'; }
bool isOperatorPart(char c) {
  return std::string_view(R"(:'~!@$%^&*-+=|\<>?/)").find(c) != kNowhere;
}
bool isLetter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
bool isBeyondAscii(char c) { return (c & 0x80) != 0; }
bool isIdentifierPart(char c) {
  return isLetter(c) || isDigit(c) || c == '_' || c == '.' || c == ':' || isBeyondAscii(c);
}

// Why a character cannot be part of a name, or nothing. These are what word processors and web
// pages put in place of plain ones. An apostrophe inside a word is harmless.
std::string_view objectionTo(Utf8Character character, bool isFirst) {
  if (character.isStray()) return "bytes that are not valid UTF-8";
  switch (character.code) {
    case 0x00A0:
    case 0x2007:
    case 0x202F: return "no-break space where a plain one is needed";
    case 0x2018:
    case 0x2019: return isFirst ? kTypographicQuote : "";
    case 0x201C:
    case 0x201D:
    case 0x201E: return kTypographicQuote;
    default: return "";
  }
}

double parseNumber(std::string_view digits, std::chars_format format) {
  double number = 0;
  if (std::from_chars(digits.begin(), digits.end(), number, format).ec == std::errc())
    return number;
  const size_t first = digits.find_first_not_of('0');
  const bool isTiny = digits.find('-') != kNowhere ||
                      (digits[first] == '.' && digits.find_first_of("eE") == kNowhere);
  return isTiny ? 0 : std::numeric_limits<double>::infinity();
}

char escapedBy(char letter) {
  if (isDigit(letter)) return static_cast<char>(letter - '0');
  const size_t index = std::string_view("abfnrtv").find(letter);
  return index == kNowhere ? letter : "\a\b\f\n\r\t\v"[index];
}

Text unescape(std::string_view quoted) {
  Text text;
  text.reserve(quoted.size());
  for (size_t i = 0; i < quoted.size(); ++i) {
    if (quoted[i] != '\\') {
      text += quoted[i];
      continue;
    }
    ++i;
    if (quoted[i] == 'x' && i + 2 < quoted.size() && isHexDigit(quoted[i + 1]) &&
        isHexDigit(quoted[i + 2])) {
      text += static_cast<char>(
          static_cast<int>(parseNumber(quoted.substr(i + 1, 2), std::chars_format::hex)));
      i += 2;
    } else {
      text += escapedBy(quoted[i]);
    }
  }
  return text;
}

Value stringValue(State& state, std::string_view bytes) {
  return isValidUtf8(bytes) ? intern(state, bytes) : makeText(state, bytes);
}

}  // namespace

Lexer::Lexer(State& state, std::string_view source, Symbol* label)
    : state_(state), source_(withoutByteOrderMark(source)), label_(label) {}

Token Lexer::next() {
  skipPadding();
  const size_t start = offset_;
  const int32_t line = line_;
  const Kind kind = readToken();
  return {kind, source_.substr(start, offset_ - start), start, line};
}

SourcePlace Lexer::placeOf(size_t offset) const { return placeIn(source_, offset, label_); }

void Lexer::fail(size_t offset, std::string_view problem) const {
  if (suspectQuote_ != kNowhere) failSyntax(state_, placeOf(suspectQuote_), kTypographicQuote);
  failSyntax(state_, placeOf(offset), problem);
}

size_t Lexer::skipWhile(size_t offset, bool (*accepts)(char)) const {
  while (accepts(at(offset))) ++offset;
  return offset;
}

void Lexer::advanceTo(size_t end) {
  line_ += static_cast<int32_t>(std::count(source_.begin() + offset_, source_.begin() + end, '\n'));
  offset_ = end;
}

void Lexer::skipPadding() {
  for (;;) {
    offset_ = skipWhile(offset_, isBlank);
    const char first = at(offset_);
    const char second = at(offset_ + 1);
    if (first == '#' || (first == '/' && second == '/')) {
      offset_ = std::min(source_.find('\n', offset_), source_.size());
    } else if (first == '/' && second == '*') {
      skipBlockComment();
    } else if (first == '\\' && at(skipWhile(offset_ + 1, isBlank)) == '\n') {
      advanceTo(source_.find('\n', offset_) + 1);
    } else {
      return;
    }
  }
}

void Lexer::skipBlockComment() {
  size_t end = offset_ + 2;
  for (size_t depth = 1; depth > 0;) {
    if (end >= source_.size()) fail(offset_, "unterminated comment");
    const std::string_view pair = source_.substr(end, 2);
    if (pair == "/*") ++depth;
    if (pair == "*/") --depth;
    end += pair == "/*" || pair == "*/" ? 2 : 1;
  }
  advanceTo(end);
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
    case '"': return readQuote();
    case '\0': fail(offset_, "zero byte, as in binary data or UTF-16 without its byte-order mark");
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
    fail(offset_, "Syntax error near this location");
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

Kind Lexer::readQuote() {
  if (source_.substr(offset_).starts_with(kTripleQuote)) {
    const size_t close = source_.find(kTripleQuote, offset_ + kTripleQuote.size());
    if (close == kNowhere) fail(offset_, "unterminated quote");
    advanceTo(close + kTripleQuote.size());
    return Kind::TriQuote;
  }
  size_t close = offset_ + 1;
  while (close < source_.size() && source_[close] != '"') close += source_[close] == '\\' ? 2 : 1;

  const std::string_view quoted = source_.substr(offset_, close - offset_);
  const size_t lineEnd = quoted.find('\n');
  if (suspectQuote_ == kNowhere && (lineEnd != kNowhere || close >= source_.size())) {
    const std::string_view firstLine = quoted.substr(0, lineEnd);
    const size_t closing = firstLine.find("\u201D");
    if (closing < firstLine.find("\u201C")) suspectQuote_ = offset_ + closing;
  }
  if (close >= source_.size()) fail(offset_, "unterminated quote");
  advanceTo(close + 1);
  return Kind::MonoQuote;
}

void Lexer::readIdentifier() {
  const size_t start = offset_;
  while (isIdentifierPart(at(offset_))) {
    if (!isBeyondAscii(source_[offset_])) {
      ++offset_;
      continue;
    }
    std::string_view rest = source_.substr(offset_);
    const std::string_view objection = objectionTo(takeCharacter(rest), offset_ == start);
    if (!objection.empty()) fail(offset_, objection);
    offset_ = source_.size() - rest.size();
  }
}

bool isPlainName(std::string_view text) {
  return !text.empty() && (isLetter(text[0]) || text[0] == '_' || isBeyondAscii(text[0])) &&
         std::all_of(text.begin(), text.end(), isIdentifierPart);
}

Value literalValue(State& state, const Token& token) {
  const std::string_view text = token.text;
  switch (token.kind) {
    case Kind::Number: return Value(parseNumber(text, std::chars_format::general));
    case Kind::HexNumber: return Value(parseNumber(text.substr(2), std::chars_format::hex));
    case Kind::TriQuote: return stringValue(state, text.substr(3, text.size() - 6));
    case Kind::MonoQuote: {
      const std::string_view quoted = text.substr(1, text.size() - 2);
      if (quoted.find('\\') == kNowhere) return stringValue(state, quoted);
      return stringValue(state, unescape(quoted));
    }
    default: return {};
  }
}

}  // namespace io
