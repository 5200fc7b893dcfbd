// Source files as editors save them.
#pragma once

#include <string_view>

#include "runtime/core/heap.h"

namespace io {

// The text of a file as UTF-8 with plain newlines: drops a byte-order mark, and converts UTF-16 and
// UTF-32 that have one. Never fails: bytes that are not text stay so, and the lexer reports them if
// they lie outside comments and strings.
Text decodeSource(std::string_view bytes);

// Whether the bytes start with the mark of UTF-16 or UTF-32.
bool isWide(std::string_view bytes);

inline std::string_view withoutByteOrderMark(std::string_view utf8) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  return utf8.starts_with(kMark) ? utf8.substr(kMark.size()) : utf8;
}

}  // namespace io
