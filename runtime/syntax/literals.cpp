#include "runtime/syntax/literals.h"

#include <cassert>
#include <charconv>
#include <limits>

#include "runtime/syntax/characters.h"

namespace io::syntax {
namespace {

constexpr size_t kNowhere = std::string_view::npos;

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

}  // namespace

double numberOf(const Token& number) {
  assert(number.isNumber());
  return number.kind == Token::Kind::Number
             ? parseNumber(number.text, std::chars_format::general)
             : parseNumber(number.text.substr(2), std::chars_format::hex);
}

std::string_view betweenQuotes(const Token& quote) {
  assert(quote.isQuote());
  const size_t marks = quote.kind == Token::Kind::TriQuote ? 3 : 1;
  std::string_view inside = quote.text.substr(marks);
  if (quote.problem != Problem::UnterminatedQuote) inside.remove_suffix(marks);
  return inside;
}

size_t unescape(char* text, size_t size) {
  size_t kept = 0;
  for (size_t i = 0; i < size; ++i) {
    if (text[i] != '\\' || i + 1 == size) {
      text[kept++] = text[i];
      continue;
    }
    ++i;
    if (text[i] == 'x' && i + 2 < size && isHexDigit(text[i + 1]) && isHexDigit(text[i + 2])) {
      text[kept++] = static_cast<char>(
          static_cast<int>(parseNumber({text + i + 1, 2}, std::chars_format::hex)));
      i += 2;
    } else {
      text[kept++] = escapedBy(text[i]);
    }
  }
  return kept;
}

}  // namespace io::syntax
