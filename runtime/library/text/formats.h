// Moving text between widths and encodings.
//
// Bytes read from outside are labelled ascii whatever they hold. Where such bytes meet wide text
// they count as UTF-8 if they are valid as that, else as one character each. So joined text prints
// as its parts did.
#pragma once

#include <optional>

#include "runtime/core/item_type_names.h"
#include "runtime/core/sequence.h"

namespace io {

struct Format {
  [[nodiscard]] size_t width() const { return sizeOf(type); }
  [[nodiscard]] size_t itemsIn(size_t bytes) const { return bytes >> std::countr_zero(width()); }
  [[nodiscard]] bool isNumeric() const { return encoding == Encoding::Number; }
  [[nodiscard]] bool isUtf8() const { return encoding == Encoding::Utf8 && width() == 1; }
  friend bool operator==(Format, Format) = default;

  ItemType type = ItemType::UInt8;
  Encoding encoding = Encoding::Ascii;
};

constexpr Format kAsciiFormat{ItemType::UInt8, Encoding::Ascii};
constexpr Format kUtf8Format{ItemType::UInt8, Encoding::Utf8};
constexpr Format kUcs2Format{ItemType::UInt16, Encoding::Ucs2};
constexpr Format kUcs4Format{ItemType::UInt32, Encoding::Ucs4};

inline Format formatOf(const Sequence& sequence) { return {sequence.itemType, sequence.encoding}; }

// Views borrow their items and have no shape, so they must never become a Value.
inline Sequence viewOf(std::string_view bytes, Format format = kAsciiFormat) {
  Sequence view;
  view.data = const_cast<char*>(bytes.data());
  view.size = format.itemsIn(bytes.size());
  view.itemType = format.type;
  view.encoding = format.encoding;
  return view;
}
inline Sequence viewOf(const Sequence& source, size_t start, size_t end) {
  const size_t width = sizeOf(source.itemType);
  return viewOf({source.data + start * width, (end - start) * width}, formatOf(source));
}

inline uint32_t codeAt(const Sequence& text, size_t index) {
  if (sizeOf(text.itemType) == 1) return text.items<uint8_t>()[index];
  if (text.itemType == ItemType::UInt16) return text.items<uint16_t>()[index];
  return static_cast<uint32_t>(wrapToInteger(text.at(index)));
}

// Whether the first byte above 127, if there is one, starts a UTF-8 character.
bool startsLikeUtf8(std::string_view bytes);
// The number of items in the character that starts at index: more than 1 only in utf8.
size_t characterLength(const Sequence& text, size_t index);

using Characters = GcVector<uint32_t>;

// One code per item, but utf8 is decoded. A stray byte in it gets a code that encode() turns back.
Characters charactersOf(const Sequence& text);
// The same, reading any 8-bit text as UTF-8 if it is valid.
Characters decodedCharacters(const Sequence& text);
std::string_view encode(std::span<const uint32_t> characters, Format format);
Format narrowestFormat(std::span<const uint32_t> characters);

// The items of source, as a sequence of that format would store them. What does not fit is cast.
std::string_view convertedBytes(const Sequence& source, Format format);
inline std::string_view bytesAs(const Sequence& source, Format format) {
  return source.itemType == format.type ? source.bytes() : convertedBytes(source, format);
}

// The format that a sequence needs in order to take in the addition.
Format widenedFormat(Format format, const Sequence& addition);
inline Format formatWith(Format format, const Sequence& addition) {
  return format == formatOf(addition) ? format : widenedFormat(format, addition);
}

// Fails for any other text.

ItemType itemTypeWithName(std::string_view name);  // fails if there is none

}  // namespace io
