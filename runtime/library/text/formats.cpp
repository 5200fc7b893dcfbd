#include "runtime/library/text/formats.h"

#include <algorithm>

#include "runtime/core/failure.h"
#include "runtime/core/utf8.h"

namespace io {
namespace {

// Added to a byte that is not UTF-8. The sum is a lone surrogate, which no character is.
constexpr uint32_t kStrayByte = 0xDC00;

bool isStrayByte(uint32_t code) { return code >= kStrayByte + 0x80 && code <= kStrayByte + 0xFF; }

Characters decodeAll(std::string_view bytes, uint32_t strayOffset) {
  Characters characters;
  characters.reserve(bytes.size());
  while (!bytes.empty()) {
    const Utf8Character character = takeCharacter(bytes);
    characters.push_back(character.code + (character.isStray() ? strayOffset : 0));
  }
  return characters;
}

std::string_view encodeUtf8(std::span<const uint32_t> characters) {
  char* const start = gcArray<char>(characters.size() * 4);
  char* end = start;
  for (const uint32_t code : characters) {
    if (isStrayByte(code)) {
      *end++ = static_cast<char>(code - kStrayByte);
    } else {
      end = writeCharacter(end, code);
    }
  }
  return {start, end};
}

Sequence scratchSequence(Format format, size_t count) {
  const size_t bytes = count * format.width();
  return viewOf({gcArray<char>(bytes), bytes}, format);
}

}  // namespace

bool startsLikeUtf8(std::string_view bytes) {
  for (size_t i = 0; i < bytes.size(); ++i) {
    if ((bytes[i] & 0x80) != 0) return firstCharacter(bytes.substr(i)).length > 1;
  }
  return true;
}

size_t characterLength(const Sequence& text, size_t index) {
  return formatOf(text).isUtf8() ? firstCharacter(text.bytes().substr(index)).length : 1;
}

Characters charactersOf(const Sequence& text) {
  if (formatOf(text).isUtf8()) return decodeAll(text.bytes(), kStrayByte);
  Characters characters(text.size);
  for (size_t i = 0; i < text.size; ++i) characters[i] = codeAt(text, i);
  return characters;
}

Characters decodedCharacters(const Sequence& text) {
  const bool isUtf8 = formatOf(text).isUtf8() || (text.isByteText() && isValidUtf8(text.bytes()));
  return isUtf8 ? decodeAll(text.bytes(), 0) : charactersOf(text);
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

ItemType itemTypeWithName(std::string_view name) {
  if (const std::optional<ItemType> type = itemTypeNamed(name)) return *type;
  failAssertion("invalid item type name");
}

}  // namespace io
