// The classes of bytes that tokens are made of. They do not depend on the locale.
#pragma once

#include <string_view>

namespace io::syntax {

inline bool isDigit(char c) { return c >= '0' && c <= '9'; }
inline bool isHexDigit(char c) { return isDigit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'f'); }
inline bool isBlank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\f' || c == '\v'; }
inline bool isOperatorPart(char c) {
  return std::string_view(R"(:'~!@$%^&*-+=|\<>?/)").find(c) != std::string_view::npos;
}
inline bool isLetter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
inline bool isBeyondAscii(char c) { return (c & 0x80) != 0; }
inline bool isIdentifierPart(char c) {
  return isLetter(c) || isDigit(c) || c == '_' || c == '.' || c == ':' || isBeyondAscii(c);
}

}  // namespace io::syntax
