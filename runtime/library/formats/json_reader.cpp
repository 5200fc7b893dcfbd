// Sequence parseJson: RFC 8259, with comments, a byte order mark and marked UTF-16 or UTF-32
// allowed.
#include <charconv>
#include <cmath>

#include <utf8proc.h>

#include "runtime/library/collections/collections.h"
#include "runtime/library/formats/formats.h"
#include "runtime/messages/compile_error.h"
#include "runtime/syntax/source.h"

namespace io {
namespace {

bool isHighSurrogate(int32_t unit) { return unit >= 0xD800 && unit < 0xDC00; }
bool isLowSurrogate(int32_t unit) { return unit >= 0xDC00 && unit < 0xE000; }
int32_t joinSurrogates(int32_t high, int32_t low) {
  return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

// Half of a surrogate pair is no character, and becomes U+FFFD.
void appendCharacter(Text& text, int32_t code) {
  if (isHighSurrogate(code) || isLowSurrogate(code)) code = 0xFFFD;
  utf8proc_uint8_t bytes[4];
  text.append(reinterpret_cast<const char*>(bytes), utf8proc_encode_char(code, bytes));
}

// For a well-formed number that no double can hold: whether it is too large, not too small.
bool overflows(std::string_view number) {
  const size_t exponentAt = number.find_first_of("eE");
  const std::string_view digits = number.substr(0, exponentAt);
  const size_t point = std::min(digits.find('.'), digits.size());
  const double scale =
      static_cast<double>(point) - static_cast<double>(digits.find_first_of("123456789"));
  if (exponentAt == std::string_view::npos) return scale > 0;
  double exponent = 0;
  for (const char c : number.substr(exponentAt + 1)) {
    if (c >= '0') exponent = exponent * 10 + (c - '0');
  }
  return scale + (number[exponentAt + 1] == '-' ? -exponent : exponent) > 0;
}

// Keeps the open containers in a stack of its own, so nesting is limited by memory alone.
class JsonReader {
public:
  JsonReader(Invocation& call, std::string_view source)
      : state_(call.state), message_(call.message), source_(source), rest_(source) {}

  Value readDocument() {
    const Value document = beginValue();
    while (!open_.empty()) continueContainer(open_.back());
    skipBlanks();
    if (!rest_.empty()) failWanting("the end of the text");
    return document;
  }

private:
  // Programs may compare the error with the original Io's, so the cause has a slot of its own.
  [[noreturn]] void failWanting(std::string_view wanted) {
    raiseError(state_, "Can't parse JSON.", message_);
    notePlace(state_, placeIn(source_, source_.size() - rest_.size(), nullptr));
    setSlot(state_, state_.stopValue, "expected", makeText(state_, wanted));
    throwPendingStop();
  }

  // Reads the container's next member, or its end.
  void continueContainer(Value container) {
    auto* list = container.as<List>();
    auto* map = container.as<Map>();
    skipBlanks();
    if (take(list != nullptr ? "]" : "}")) return open_.pop_back();
    if (list != nullptr) {
      if (list->size > 0) expect(",", "a comma or ]");
      list->append(state_, beginValue());
    } else {
      if (map->size > 0) expect(",", "a comma or }");
      expect("\"", "a key in double quotes");
      Sequence& key = *readString();
      expect(":", "a colon");
      map->put(state_, key, beginValue());
    }
  }

  // A whole scalar, or a container that is still open and empty.
  Value beginValue() {
    skipBlanks();
    if (take("\"")) return readString();
    if (take("[")) return open_.emplace_back(makeList(state_));
    if (take("{")) return open_.emplace_back(makeMap(state_));
    if (take("true")) return state_.trueValue;
    if (take("false")) return state_.falseValue;
    if (take("null")) return state_.nil;
    if (rest_.substr(0, 1).find_first_of("-0123456789") != 0) failWanting("a value");
    return Value(readNumber());
  }

  double readNumber() {
    const std::string_view start = rest_;
    const bool isNegative = take("-");
    if (!take("0")) skipDigits();
    if (take(".")) skipDigits();
    if (take("e") || take("E")) {
      if (!take("+")) take("-");
      skipDigits();
    }
    const std::string_view text = start.substr(0, start.size() - rest_.size());
    double number = 0;
    if (std::from_chars(text.begin(), text.end(), number).ec == std::errc()) return number;
    const double magnitude = overflows(text) ? HUGE_VAL : 0;
    return isNegative ? -magnitude : magnitude;
  }

  void skipDigits() {
    size_t count = 0;
    while (count < rest_.size() && rest_[count] >= '0' && rest_[count] <= '9') ++count;
    if (count == 0) failWanting("a digit");
    rest_.remove_prefix(count);
  }

  // After the opening quote.
  Sequence* readString() {
    const std::string_view whole = takePlainCharacters();
    if (take("\"")) return makeText(state_, whole);
    unescaped_ = whole;
    while (!take("\"")) {
      if (!take("\\")) failWanting("a closing quote, or an escape for a control character");
      readEscape();
      unescaped_ += takePlainCharacters();
    }
    return makeText(state_, unescaped_);
  }

  std::string_view takePlainCharacters() {
    const auto isPlain = [](unsigned char c) { return c >= ' ' && c != '"' && c != '\\'; };
    size_t count = 0;
    while (count < rest_.size() && isPlain(rest_[count])) ++count;
    return std::exchange(rest_, rest_.substr(count)).substr(0, count);
  }

  void readEscape() {
    if (take("u")) return appendCharacter(unescaped_, readCodePoint());
    constexpr std::string_view kLetters = "\"\\/bfnrt";
    constexpr std::string_view kMeanings = "\"\\/\b\f\n\r\t";
    const size_t index = rest_.empty() ? std::string_view::npos : kLetters.find(rest_.front());
    if (index == std::string_view::npos) failWanting("an escape, such as \\\\ for a backslash");
    rest_.remove_prefix(1);
    unescaped_ += kMeanings[index];
  }

  int32_t readCodePoint() {
    const int32_t unit = readCodeUnit();
    const std::string_view afterFirst = rest_;
    if (isHighSurrogate(unit) && take("\\u")) {
      const int32_t low = readCodeUnit();
      if (isLowSurrogate(low)) return joinSurrogates(unit, low);
    }
    rest_ = afterFirst;
    return unit;
  }

  uint16_t readCodeUnit() {
    constexpr size_t kDigits = 4;
    if (rest_.size() < kDigits) failWanting("four hex digits");
    uint16_t unit = 0;
    const char* end = rest_.data() + kDigits;
    if (std::from_chars(end - kDigits, end, unit, 16).ptr != end) failWanting("four hex digits");
    rest_.remove_prefix(kDigits);
    return unit;
  }

  void skipBlanks() {
    while (!rest_.empty()) {
      const char c = rest_.front();
      if (c == ' ' || c == '\n' || c == '\r' || c == '\t') {
        rest_.remove_prefix(1);
      } else if (take("//")) {
        rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
      } else if (take("/*")) {
        const size_t end = rest_.find("*/");
        if (end == std::string_view::npos) failWanting("a comment that ends");
        rest_.remove_prefix(end + 2);
      } else {
        return;
      }
    }
  }

  bool take(std::string_view token) {
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void expect(std::string_view token, std::string_view wanted) {
    skipBlanks();
    if (!take(token)) failWanting(wanted);
  }

  State& state_;
  Message* message_;
  std::string_view source_;
  std::string_view rest_;
  GcVector<Value> open_;
  Text unescaped_;
};

}  // namespace

void installJsonReader(State& state) {
  Proto(state, "Sequence")
      .define(
          "parseJson",
          "The value that this JSON stands for, with Maps for objects, Lists for arrays and nil "
          "for null. Comments are allowed. The exception for a mistake has `sourceLine`, "
          "`sourceColumn` and `expected`.",
          [](Invocation& call, Sequence& self) {
            if (self.size == 0) fail("Can't parse empty string.");
            const std::string_view bytes = sizeOf(self.itemType) == 1 ? self.bytes() : self.utf8();
            if (syntax::isWide(bytes))
              return JsonReader(call, syntax::decodeSource<Text>(bytes)).readDocument();
            return JsonReader(call, syntax::withoutByteOrderMark(bytes)).readDocument();
          });
}

}  // namespace io
