// Reading numbers from text.
#include <charconv>
#include <clocale>
#include <cstdlib>

#include "runtime/library/text/pieces.h"
#include "runtime/library/text/slots.h"

namespace io {
namespace {

// Everything that strtod accepts, whatever the locale of the process is.
std::optional<double> parseAsInC(std::string_view text) {
  // No numeral goes on past a blank or a comma, so a long text need not be copied whole.
  const Text numeral(text.substr(0, text.find_first_of(" \n,")));
  const locale_t locale = newlocale(LC_ALL_MASK, "C", nullptr);  // NOLINT(misc-misplaced-const)
  if (locale == nullptr) throw std::bad_alloc();
  char* end = nullptr;
  const double number = strtod_l(numeral.c_str(), &end, locale);
  freelocale(locale);
  if (end == numeral.c_str()) return {};
  return number;
}

std::string_view withoutLeadingSpace(std::string_view text) {
  while (!text.empty() && isWhiteSpace(text.front())) text.remove_prefix(1);
  return text;
}

std::optional<double> parseGeneral(std::string_view text) {
  text = withoutLeadingSpace(text);
  const char* start = text.data();
  const char* end = start + text.size();
  double number = 0;
  const auto [stop, error] = std::from_chars(start, end, number);
  if (error == std::errc() && (stop == end || (*stop | 0x20) != 'x')) return number;
  if (error == std::errc::invalid_argument && !text.starts_with('+')) return {};
  return parseAsInC(text);
}

std::optional<double> parseNumber(std::string_view text) {
  constexpr size_t kExactDigits = 15;
  if (text.empty() || text.size() > kExactDigits) return parseGeneral(text);
  int64_t whole = 0;
  for (const char character : text) {
    const auto digit = static_cast<uint8_t>(character - '0');
    if (digit > 9) return parseGeneral(text);
    whole = whole * 10 + digit;
  }
  return static_cast<double>(whole);
}

// Bytes spell a numeral whatever their encoding is called.
std::string_view numeralOf(const Sequence& text) {
  return sizeOf(text.itemType) == 1 ? text.bytes() : text.utf8();
}

double parseInBase(std::string_view text, int64_t base) {
  const NumberText baseText(static_cast<double>(base));
  if (base < 2 || base > 36) fail({"conversion from base ", baseText.view(), " not supported"});
  std::string_view digits = withoutLeadingSpace(text);
  const bool isNegative = digits.starts_with('-');
  if (isNegative || digits.starts_with('+')) digits.remove_prefix(1);
  if (base == 16 && (digits.starts_with("0x") || digits.starts_with("0X"))) digits.remove_prefix(2);
  bool isValid = !digits.empty();
  long double number = 0;  // exact for 64 bits, so those are rounded once
  for (const char character : digits) {
    const uint32_t digit = digitValue(character);
    isValid &= digit < base;
    number = number * base + digit;
  }
  if (!isValid) fail({"conversion of \"", text, "\" to base ", baseText.view(), " failed"});
  return static_cast<double>(isNegative ? -number : number);
}

Sequence* hexOfItems(State& state, const Sequence& self) {
  Text hex;
  hex.reserve(self.size * 2);
  for (size_t i = 0; i < self.size; ++i) {
    char digits[16];
    const auto item = static_cast<uint64_t>(wrapToInteger(self.at(i)));
    const size_t count = std::to_chars(digits, std::end(digits), item, 16).ptr - digits;
    hex.append(count % 2, '0').append(digits, count);
  }
  return makeBytes(state, hex);
}

}  // namespace

void defineNumeralSlots(Proto& sequence) {
  sequence.define("asNumber",
                  "The decimal or 0x number that the text starts with, after any blanks, or nil.",
                  kReadsText, [](Sequence& self) { return parseNumber(numeralOf(self)); });
  sequence.define("fromBase(base)", "The Number that the whole text spells in a base from 2 to 36.",
                  [](Sequence& self, Index base) { return parseInBase(numeralOf(self), base); });
  sequence.defineMethod("toBase(base)", "Reads the text as decimal and writes it in base.",
                        "self asNumber ifNilEval(self fromBase(10)) toBase(base)");
  sequence.define("asHex", "The items in hexadecimal, with two digits for each byte they need.",
                  [](State& state, Sequence& self) { return hexOfItems(state, self); });
}

}  // namespace io
