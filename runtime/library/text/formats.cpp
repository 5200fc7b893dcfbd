#include "runtime/library/text/formats.h"

#include <utf8proc.h>

#include <algorithm>

#include "runtime/core/failure.h"

namespace io {
namespace {

// Added to a byte that is not UTF-8. The sum is a lone surrogate, which no character is.
constexpr uint32_t kStrayByte = 0xDC00;

bool isStrayByte(uint32_t code) { return code >= kStrayByte + 0x80 && code <= kStrayByte + 0xFF; }

struct Decoded {
  uint32_t code;
  size_t length;
};

Decoded decodeFirst(std::string_view bytes) {
  const auto* start = reinterpret_cast<const uint8_t*>(bytes.data());
  if (*start < 0x80) return {*start, 1};
  int32_t code = 0;
  const auto length = utf8proc_iterate(start, static_cast<ptrdiff_t>(bytes.size()), &code);
  if (length <= 0) return {kStrayByte + *start, 1};
  return {static_cast<uint32_t>(code), static_cast<size_t>(length)};
}

Characters decodeAll(std::string_view bytes) {
  Characters characters;
  characters.reserve(bytes.size());
  while (!bytes.empty()) {
    const auto [code, length] = decodeFirst(bytes);
    characters.push_back(code);
    bytes.remove_prefix(length);
  }
  return characters;
}

std::string_view encodeUtf8(std::span<const uint32_t> characters) {
  auto* bytes = gcArray<uint8_t>(characters.size() * 4);
  size_t size = 0;
  for (const uint32_t code : characters) {
    if (isStrayByte(code)) {
      bytes[size++] = code - kStrayByte;
    } else {
      size += utf8proc_encode_char(code > 0x10FFFF ? 0xFFFD : code, bytes + size);
    }
  }
  return {reinterpret_cast<char*>(bytes), size};
}

Sequence scratchSequence(Format format, size_t count) {
  const size_t bytes = count * format.width();
  return viewOf({gcArray<char>(bytes), bytes}, format);
}

}  // namespace

bool isAscii(std::string_view bytes) {
  char all = 0;
  for (const char byte : bytes) all |= byte;
  return (all & 0x80) == 0;
}

bool startsLikeUtf8(std::string_view bytes) {
  for (size_t i = 0; i < bytes.size(); ++i) {
    if ((bytes[i] & 0x80) != 0) return decodeFirst(bytes.substr(i)).length > 1;
  }
  return true;
}

size_t characterLength(const Sequence& text, size_t index) {
  return formatOf(text).isUtf8() ? decodeFirst(text.bytes().substr(index)).length : 1;
}

Characters charactersOf(const Sequence& text) {
  if (formatOf(text).isUtf8()) return decodeAll(text.bytes());
  Characters characters(text.size);
  for (size_t i = 0; i < text.size; ++i) characters[i] = codeAt(text, i);
  return characters;
}

Characters decodedCharacters(const Sequence& text) {
  if (!text.isByteText()) return charactersOf(text);
  Characters characters = decodeAll(text.bytes());
  for (uint32_t& code : characters) {
    if (!isStrayByte(code)) continue;
    if (text.encoding == Encoding::Ascii) return charactersOf(text);
    code -= kStrayByte;
  }
  return characters;
}

std::string_view encode(std::span<const uint32_t> characters, Format format) {
  if (format.isUtf8()) return encodeUtf8(characters);
  Sequence result = scratchSequence(format, characters.size());
  if (format.type == ItemType::UInt16) {
    std::copy(characters.begin(), characters.end(), result.items<uint16_t>());
  } else {
    for (size_t i = 0; i < result.size; ++i) result.put(i, characters[i]);
  }
  return result.bytes();
}

Format narrowestFormat(std::span<const uint32_t> characters) {
  uint32_t all = 0;
  for (const uint32_t code : characters) all |= code;
  if (all < 0x80) return kAsciiFormat;
  return all <= 0xFFFF ? kUcs2Format : kUcs4Format;
}

std::string_view convertedBytes(const Sequence& source, Format format) {
  const Format from = formatOf(source);
  if (from.width() == 1 && format.width() == 1) return source.bytes();
  if (!from.isNumeric()) {
    return format.width() == 1 ? source.utf8() : encode(decodedCharacters(source), format);
  }
  Sequence result = scratchSequence(format, source.size);
  for (size_t i = 0; i < source.size; ++i) result.put(i, source.at(i));
  return result.bytes();
}

Format widenedFormat(Format format, const Sequence& addition) {
  Format needed = formatOf(addition);
  if (format.isNumeric() || format.isUtf8() || needed.isNumeric()) return format;
  if (needed.width() == 1 && !isAscii(addition.bytes())) {
    if (format.width() == 1) return needed.isUtf8() ? needed : format;
    needed = narrowestFormat(decodedCharacters(addition));
  }
  return needed.width() > format.width() ? needed : format;
}

std::string_view nameOf(ItemType type) {
  static constexpr std::string_view kNames[] = {"uint8", "uint16", "uint32", "uint64",  "int8",
                                                "int16", "int32",  "int64",  "float32", "float64"};
  return kNames[static_cast<size_t>(type)];
}

ItemType itemTypeWithName(std::string_view name) {
  for (uint8_t i = 0; ItemType{i} <= ItemType::Float64; ++i) {
    if (nameOf(ItemType{i}) == name) return ItemType{i};
  }
  failAssertion("invalid item type name");
}

}  // namespace io
