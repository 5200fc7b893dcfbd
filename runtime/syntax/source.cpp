#include "runtime/syntax/source.h"

#include <utf8proc.h>

#include <algorithm>

namespace io {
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

Text decodeWide(std::string_view bytes, WideEncoding encoding) {
  const size_t width = encoding.mark.size();
  Text text;
  text.reserve(bytes.size() / width);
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
      uint8_t utf8[4];
      text.append(reinterpret_cast<char*>(utf8), utf8proc_encode_char(codePoint, utf8));
    } else {
      text += '\xFF';
    }
  }
  return text;
}

Text asUtf8(std::string_view bytes) {
  for (const WideEncoding& encoding : kWideEncodings) {
    if (bytes.starts_with(encoding.mark)) return decodeWide(bytes, encoding);
  }
  return Text(withoutByteOrderMark(bytes));
}

void unifyLineEnds(Text& text) {
  if (text.find('\r') == Text::npos) return;
  // A lone CR is a blank, except in a file that has no other line end.
  if (text.find('\n') == Text::npos) std::replace(text.begin(), text.end(), '\r', '\n');
  size_t size = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') text[size++] = text[i];
  }
  text.resize(size);
}

}  // namespace

bool isWide(std::string_view bytes) {
  return std::ranges::any_of(kWideEncodings,
                             [&](WideEncoding each) { return bytes.starts_with(each.mark); });
}

Text decodeSource(std::string_view bytes) {
  Text text = asUtf8(bytes);
  unifyLineEnds(text);
  return text;
}

}  // namespace io
