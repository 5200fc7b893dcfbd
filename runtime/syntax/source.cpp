#include "runtime/syntax/source.h"

#include <utf8proc.h>

#include <algorithm>
#include <cassert>
#include <cstdint>

namespace io::syntax {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  std::string_view mark;  // as long as one unit
  bool isBigEndian;
};

// UTF-32 comes first, because one of its marks starts with one of UTF-16's.
constexpr WideEncoding kWideEncodings[] = {
    {"\xFF\xFE\0\0"sv, false},
    {"\0\0\xFE\xFF"sv, true},
    {"\xFF\xFE"sv, false},
    {"\xFE\xFF"sv, true},
};
constexpr uint32_t kNoUnit = UINT32_MAX;

uint32_t unitAt(std::string_view bytes, size_t offset, WideEncoding encoding) {
  const size_t width = encoding.mark.size();
  if (offset + width > bytes.size()) return kNoUnit;
  uint32_t unit = 0;
  for (size_t i = 0; i < width; ++i) {
    unit = unit << 8 |
           static_cast<uint8_t>(bytes[offset + (encoding.isBigEndian ? i : width - 1 - i)]);
  }
  return unit;
}

// These answer the end of what they wrote.
char* decodeWide(char* end, std::string_view bytes, WideEncoding encoding) {
  const size_t width = encoding.mark.size();
  for (size_t offset = width; offset < bytes.size(); offset += width) {
    uint32_t character = unitAt(bytes, offset, encoding);
    if (const uint32_t high = character - 0xD800; high < 0x400) {
      if (const uint32_t low = unitAt(bytes, offset + width, encoding) - 0xDC00; low < 0x400) {
        character = 0x10000 + (high << 10) + low;
        offset += width;
      }
    }
    const auto codePoint = static_cast<int32_t>(character);
    if (utf8proc_codepoint_valid(codePoint)) {
      end += utf8proc_encode_char(codePoint, reinterpret_cast<uint8_t*>(end));
    } else {
      *end++ = '\xFF';
    }
  }
  return end;
}

char* writeUtf8(char* to, std::string_view bytes) {
  for (const WideEncoding& encoding : kWideEncodings) {
    if (bytes.starts_with(encoding.mark)) return decodeWide(to, bytes, encoding);
  }
  return std::ranges::copy(withoutByteOrderMark(bytes), to).out;
}

char* unifyLineEnds(char* begin, char* end) {
  const std::string_view text(begin, end);
  if (text.find('\r') == text.npos) return end;
  // A lone CR is a blank, except in a file that has no other line end.
  if (text.find('\n') == text.npos) std::replace(begin, end, '\r', '\n');
  char* kept = begin;
  for (const char* byte = begin; byte != end; ++byte) {
    if (*byte != '\r' || byte + 1 == end || byte[1] != '\n') *kept++ = *byte;
  }
  return kept;
}

}  // namespace

bool isWide(std::string_view bytes) {
  return std::ranges::any_of(kWideEncodings,
                             [&](WideEncoding each) { return bytes.starts_with(each.mark); });
}

// Two bytes of UTF-16 become at most three.
size_t roomToDecode(std::string_view bytes) {
  return bytes.size() + (isWide(bytes) ? bytes.size() / 2 : 0);
}

size_t decodeInto(std::span<char> room, std::string_view bytes) {
  assert(room.size() >= roomToDecode(bytes));
  return unifyLineEnds(room.data(), writeUtf8(room.data(), bytes)) - room.data();
}

}  // namespace io::syntax
