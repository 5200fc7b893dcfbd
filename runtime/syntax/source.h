// Source files as editors save them.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace io::syntax {

// Whether the bytes start with the mark of UTF-16 or UTF-32.
bool isWide(std::string_view bytes);

// The offset that follows UTF-8's byte-order mark, or 0 if there is none.
inline size_t startOfText(std::string_view utf8) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  return utf8.starts_with(kMark) ? kMark.size() : 0;
}
inline std::string_view withoutByteOrderMark(std::string_view utf8) {
  return utf8.substr(startOfText(utf8));
}

// The two steps of decodeSource(). The second answers the size of the text.
size_t roomToDecode(std::string_view bytes);
size_t decodeInto(std::span<char> room, std::string_view bytes);

// The text of a file as UTF-8 with plain newlines: drops a byte-order mark, and converts UTF-16 and
// UTF-32 that have one. Never fails: bytes that are not text stay so, and the lexer reports them if
// they lie outside comments and strings.
template <class String = std::string>
String decodeSource(std::string_view bytes) {
  String text(roomToDecode(bytes), '\0');
  text.resize(decodeInto(text, bytes));
  return text;
}

}  // namespace io::syntax
