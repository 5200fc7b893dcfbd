// Making any text safe to embed: backslash escapes, percent escapes and base 64.
#include "runtime/library/text/escape.h"

#include "runtime/library/text/pieces.h"
#include "runtime/library/text/slots.h"

namespace io {
namespace {

constexpr std::string_view kEscaped{"\"\\\a\b\f\n\r\t\v\0", 10};
constexpr std::string_view kEscapeLetters = "\"\\abfnrtv0";
constexpr std::string_view kBase64Digits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr size_t kAbsent = std::string_view::npos;

size_t placeIn(std::string_view set, uint32_t code) {
  return code < 0x80 ? set.find(static_cast<char>(code)) : kAbsent;
}

template <class Codes, class Output>
void appendEscaped(const Codes& codes, Output& output) {
  for (const auto code : codes) {
    const size_t place = code > '"' && code != '\\' ? kAbsent : placeIn(kEscaped, code);
    if (place != kAbsent) output.push_back('\\');
    output.push_back(place != kAbsent ? kEscapeLetters[place] : code);
  }
}

// The byte that two hexadecimal digits at index spell.
std::optional<uint32_t> hexByteAt(const Sequence& text, size_t index) {
  if (index + 2 > text.size) return {};
  const uint32_t high = digitValue(codeAt(text, index));
  const uint32_t low = digitValue(codeAt(text, index + 1));
  if (high >= 16 || low >= 16) return {};
  return high * 16 + low;
}

// The character meant by the escape whose letter is at index. Moves index to the escape's last
// item.
uint32_t readEscape(const Sequence& text, size_t& index) {
  const uint32_t letter = codeAt(text, index);
  if (const auto byte = hexByteAt(text, index + 1); byte && letter == 'x') {
    index += 2;
    return *byte;
  }
  if (digitValue(letter) < 10) return digitValue(letter);
  const size_t place = placeIn(kEscapeLetters, letter);
  return place != kAbsent ? kEscaped[place] : letter;
}

void unescape(Sequence& self) {
  size_t size = 0;
  for (size_t i = 0; i < self.size; ++i) {
    const bool isEscape = self.at(i) == '\\' && i + 1 < self.size;
    self.put(size++, isEscape ? readEscape(self, ++i) : self.at(i));
  }
  self.size = size;
}

// Packed bytes count as they are, not as the list of numbers that they print as.
std::string_view urlBytes(const Sequence& text) { return bytesAs(text, kUtf8Format); }

Text percentEncoded(const Sequence& text, bool spaceIsPlus) {
  constexpr std::string_view kHexDigits = "0123456789ABCDEF";
  Text result;
  for (const uint8_t byte : urlBytes(text)) {
    if (digitValue(byte) < 36 || placeIn("-_.~", byte) != kAbsent) {
      result += static_cast<char>(byte);
    } else if (byte == ' ' && spaceIsPlus) {
      result += '+';
    } else {
      result += {'%', kHexDigits[byte / 16], kHexDigits[byte % 16]};
    }
  }
  return result;
}

Text percentDecoded(const Sequence& text, bool plusIsSpace) {
  const Sequence bytes = viewOf(urlBytes(text));
  Text result;
  for (size_t i = 0; i < bytes.size; ++i) {
    const char character = bytes.data[i];
    if (const auto byte = character == '%' ? hexByteAt(bytes, i + 1) : std::nullopt) {
      result += static_cast<char>(*byte);
      i += 2;
    } else {
      result += character == '+' && plusIsSpace ? ' ' : character;
    }
  }
  return result;
}

// A line width of 0 or less means one line.
Text toBase64(std::string_view bytes, int64_t lineWidth) {
  Text result;
  result.reserve(bytes.size() / 3 * 4 + 5);
  int64_t column = 0;
  for (size_t i = 0; i < bytes.size(); i += 3) {
    const size_t count = std::min<size_t>(3, bytes.size() - i);
    uint32_t group = 0;
    for (size_t j = 0; j < count; ++j) group |= static_cast<uint8_t>(bytes[i + j]) << (16 - 8 * j);
    for (size_t j = 0; j < 4; ++j, ++column) {
      if (column > 0 && column == lineWidth) {
        result += '\n';
        column = 0;
      }
      result += j <= count ? kBase64Digits[(group >> (18 - 6 * j)) % 64] : '=';
    }
  }
  result += '\n';
  return result;
}

Text fromBase64(const Sequence& text) {
  Text bytes;
  uint32_t bits = 0;
  int bitCount = 0;
  for (size_t i = 0; i < text.size; ++i) {
    const uint32_t code = codeAt(text, i);
    if (code == '=') bitCount = 0;
    const size_t digit = placeIn(kBase64Digits, code);
    if (digit == kAbsent) continue;
    bits = bits << 6 | digit;
    bitCount += 6;
    if (bitCount < 8) continue;
    bitCount -= 8;
    bytes += static_cast<char>(bits >> bitCount);
  }
  return bytes;
}

}  // namespace

Text quoted(const Sequence& text) {
  const std::string_view utf8 = text.utf8();
  Text result;
  result.reserve(utf8.size() + 2);
  result += '"';
  appendEscaped(utf8, result);
  result += '"';
  return result;
}

void defineEscapeSlots(Proto& sequence) {
  sequence.define("asSimpleString", "The escaped text in double quotes.",
                  [](Sequence& self) { return quoted(self); });
  sequence.define("escape",
                  "Writes quotes, backslashes and the common control characters as a literal "
                  "would. Returns self.",
                  [](Mutable self) {
                    Characters escaped;
                    appendEscaped(charactersOf(*self), escaped);
                    assignCharacters(*self, escaped);
                  });
  sequence.define("unescape", "Replaces backslash escapes by their characters. Returns self.",
                  [](Mutable self) { unescape(*self); });
  sequence.define("percentEncoded",
                  "A symbol with %XX for each UTF-8 byte other than a letter, a digit or -_.~",
                  [](Sequence& self) { return percentEncoded(self, false); });
  sequence.define("urlEncoded", "As percentEncoded, with + for a space.",
                  [](Sequence& self) { return percentEncoded(self, true); });
  sequence.define("percentDecoded", "A symbol with each %XX read as a byte of UTF-8.",
                  [](Sequence& self) { return percentDecoded(self, false); });
  sequence.define("urlDecoded", "As percentDecoded, with a space for +.",
                  [](Sequence& self) { return percentDecoded(self, true); });
  sequence.define("asBase64([width])",
                  "The bytes in base 64, in lines of width if that is given, and a final newline.",
                  [](State& state, Sequence& self, std::optional<Index> width) {
                    return makeBytes(state, toBase64(self.bytes(), width ? width->value : 0));
                  });
  sequence.define("fromBase64", "The bytes that base 64 text stands for. Skips other characters.",
                  [](State& state, Sequence& self) { return makeBytes(state, fromBase64(self)); });
}

}  // namespace io
