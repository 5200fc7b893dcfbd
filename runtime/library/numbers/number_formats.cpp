// A Number as text, as bytes, and as the code of a character.
#include <algorithm>
#include <charconv>

#include "runtime/core/arithmetic.h"
#include "runtime/core/number_text.h"
#include "runtime/library/collections/collections.h"
#include "runtime/library/numbers/numbers.h"

namespace io {
namespace {

void padLeft(Text& text, size_t width, char padding) {
  if (text.size() < width) text.insert(0, width - text.size(), padding);
}

Text fixedText(double number, size_t width, size_t decimals) {
  constexpr size_t kWidest = 1 << 24;
  constexpr size_t kLongestWholePart = 312;
  if (width > kWidest || decimals > kWidest) fail("the width or number of decimals is too large");
  Text text = "nan";
  if (!std::isnan(number)) {
    text.resize(kLongestWholePart + decimals);
    const auto written = std::to_chars(text.data(), text.data() + text.size(), number,
                                       std::chars_format::fixed, static_cast<int>(decimals));
    text.resize(written.ptr - text.data());
  }
  padLeft(text, width, ' ');
  return text;
}

Text digitsInBase(double number, int64_t base) {
  if (base < 2 || base > 36) {
    fail({"conversion to base ", NumberText(static_cast<double>(base)).view(), " not supported"});
  }
  char digits[64];
  const auto bits = static_cast<uint64_t>(arithmetic::toBits(number));
  return {digits, std::to_chars(digits, std::end(digits), bits, static_cast<int>(base)).ptr};
}

Text wholeBytesInBase(double number, int64_t base) {
  Text digits = digitsInBase(number, base);
  const size_t perByte = digitsInBase(UINT8_MAX, base).size();
  padLeft(digits, (digits.size() + perByte - 1) / perByte * perByte, '0');
  return digits;
}

Sequence* characterWithCode(State& state, double code) {
  constexpr double kLastCodePoint = 0x10FFFF;
  if (code < 0 || code > kLastCodePoint || code != std::floor(code)) return nullptr;
  Sequence* character = nullptr;
  if (code <= UINT8_MAX) {
    character = makeSequence(state, ItemType::UInt8, Encoding::Ascii, 1);
  } else if (code <= UINT16_MAX) {
    character = makeSequence(state, ItemType::UInt16, Encoding::Ucs2, 1);
  } else {
    character = makeSequence(state, ItemType::UInt32, Encoding::Ucs4, 1);
  }
  character->put(0, code);
  return character;
}

template <class T>
std::string_view bytesOf(const T& value) {
  static_assert(std::endian::native == std::endian::little);
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

// <cctype> would follow the locale of a host program.
bool isIn(double code, char first, char last) { return code >= first && code < last + 1; }
bool isDigit(double code) { return isIn(code, '0', '9'); }
bool isLowercase(double code) { return isIn(code, 'a', 'z'); }
bool isUppercase(double code) { return isIn(code, 'A', 'Z'); }
bool isLetter(double code) { return isLowercase(code) || isUppercase(code); }
bool isGraph(double code) { return isIn(code, '!', '~'); }

void defineText(Proto& number) {
  number.define(
      "asString([width, decimals])",
      "The number as text. With a width, it is padded on the left and has that many decimals, or "
      "6.",
      kAllocates | kRaises,
      [](State& state, double x, std::optional<Index> width, std::optional<Index> decimals) {
        if (!width && !decimals) return makeBytes(state, NumberText(x).view());
        return makeBytes(state, fixedText(x, width ? std::abs(width->value) : 0,
                                          decimals ? std::abs(decimals->value) : 6));
      });
  number.define("asSimpleString", "The number as it prints.",
                [](State& state, double x) { return makeBytes(state, NumberText(x).view()); });
  number.define("toBase(base)",
                "The digits of the whole part in a base from 2 to 36. Negatives wrap to 64 bits.",
                [](double x, Index base) { return digitsInBase(x, base); });
  number.define("toBaseWholeBytes(base)", "As toBase, with leading zeros to fill whole bytes.",
                [](double x, Index base) { return wholeBytesInBase(x, base); });
  number.define("asHex", "The digits in base 16, two to a byte.",
                [](double x) { return wholeBytesInBase(x, 16); });
  number.define("asOctal", "The digits in base 8, in groups of three.",
                [](double x) { return wholeBytesInBase(x, 8); });
  number.define("asBinary", "The digits in base 2, eight to a byte.",
                [](double x) { return wholeBytesInBase(x, 2); });
  number.define("asBuffer([count])", "The 8 little-endian bytes of the double, or the first count.",
                [](State& state, double x, std::optional<Index> count) {
                  if (count && *count < 0) fail("the number of bytes must not be negative");
                  return makeBytes(state, bytesOf(x).substr(0, count ? count->value : sizeof x));
                });
  number.define("asUint32Buffer", "The 4 little-endian bytes of the unsigned 32-bit integer.",
                [](State& state, double x) {
                  return makeBytes(state, bytesOf(static_cast<uint32_t>(arithmetic::toBits(x))));
                });
}

void defineCharacters(Proto& number) {
  number.define("asCharacter", "Text of the one character with this code, or nil if there is none.",
                kAllocates,
                [](State& state, double code) { return characterWithCode(state, code); });
  number.define("asUppercase", "The code of this ASCII letter's capital, else the receiver.", kPure,
                [](double code) { return isLowercase(code) ? code - ('a' - 'A') : code; });
  number.define("asLowercase", "The code of this ASCII capital's small letter, else the receiver.",
                kPure, [](double code) { return isUppercase(code) ? code + ('a' - 'A') : code; });
  number.define("isLetter", "Whether this is the code of an ASCII letter.", kPure,
                [](double code) { return isLetter(code); });
  number.define("isDigit", "Whether this is the code of a digit from 0 to 9.", kPure,
                [](double code) { return isDigit(code); });
  number.define("isAlphaNumeric", "Whether this is the code of an ASCII letter or digit.", kPure,
                [](double code) { return isLetter(code) || isDigit(code); });
  number.define(
      "isHexDigit", "Whether this is the code of a base 16 digit, in either case.",
      [](double code) { return isDigit(code) || isIn(code, 'a', 'f') || isIn(code, 'A', 'F'); });
  number.define("isLowercase", "Whether this is the code of a small ASCII letter.", kPure,
                [](double code) { return isLowercase(code); });
  number.define("isUppercase", "Whether this is the code of an ASCII capital.", kPure,
                [](double code) { return isUppercase(code); });
  number.define("isSpace", "Whether this is the code of ASCII white space.", kPure,
                [](double code) { return isIn(code, ' ', ' ') || isIn(code, '\t', '\r'); });
  number.define("isPunctuation", "Whether this is a visible ASCII code but no letter or digit.",
                kPure,
                [](double code) { return isGraph(code) && !isLetter(code) && !isDigit(code); });
  number.define("isGraph", "Whether this is the code of a visible ASCII character.", kPure,
                [](double code) { return isGraph(code); });
  number.define("isPrint", "Whether this is the code of a visible ASCII character or the space.",
                kPure, [](double code) { return isIn(code, ' ', '~'); });
  number.define("isControlCharacter", "Whether this is the code of an ASCII control character.",
                kPure, [](double code) { return isIn(code, 0, 31) || isIn(code, 127, 127); });
  number.defineMethod("isInASequenceSet", "Whether this code is in one of Sequence sequenceSets.",
                      "Sequence sequenceSets values flatten contains(self)");
}

}  // namespace

void appendExactNumber(Text& text, double number) {
  const NumberText printed(number);
  const std::string_view digits = printed.view();
  double readBack = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), readBack);
  if (readBack == number) {
    text += digits;
    return;
  }
  char shortest[32];
  text.append(shortest,
              std::to_chars(shortest, std::end(shortest), number, std::chars_format::general).ptr);
}

void installNumberFormats(State& state) {
  Proto number(state, "Number");
  defineText(number);
  defineCharacters(number);
}

}  // namespace io
