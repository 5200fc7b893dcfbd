// What numbers and quotes stand for.
#pragma once

#include <string>
#include <string_view>

#include "runtime/syntax/token.h"

namespace io::syntax {

double numberOf(const Token& number);

// As written, less the quotation marks.
std::string_view betweenQuotes(const Token& quote);
// Whether the quote stands for anything but betweenQuotes().
inline bool hasEscapes(const Token& quote) {
  return quote.kind == Token::Kind::MonoQuote && quote.text.find('\\') != std::string_view::npos;
}
// Replaces the escapes of the text in place, and answers its new size.
size_t unescape(char* text, size_t size);

template <class String = std::string>
String textOf(const Token& quote) {
  String text(betweenQuotes(quote));
  if (hasEscapes(quote)) text.resize(unescape(text.data(), text.size()));
  return text;
}

}  // namespace io::syntax
