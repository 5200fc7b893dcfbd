// Finding a document's encoding, and converting from it.
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <optional>

#include "runtime/addons/sgml/source.h"
#include "runtime/core/utf8.h"
#include "runtime/syntax/source.h"

namespace io::sgml {
namespace {

using namespace std::string_view_literals;

constexpr size_t kNowhere = std::string_view::npos;
constexpr std::string_view kReplacement = "\xEF\xBF\xBD";
constexpr const char* kWestern = "windows-1252";

// Empty if the encoding is unknown. What is not valid in it becomes U+FFFD.
std::optional<Text> converted(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) return {};
  struct Closer {
    ~Closer() { iconv_close(open); }
    iconv_t open;
  } const closer{converter};
  Text text;
  char* unread = const_cast<char*>(bytes.data());
  size_t left = bytes.size();
  const size_t unitBytes = std::string_view(encoding).starts_with("UTF-16") ? 2 : 1;
  for (bool isFlushed = false; !isFlushed;) {
    char chunk[4096];
    char* end = chunk;
    size_t room = sizeof chunk;
    isFlushed = left == 0;
    const size_t outcome = iconv(converter, isFlushed ? nullptr : &unread, &left, &end, &room);
    const bool isInvalid = !isFlushed && outcome == SIZE_MAX && errno != E2BIG;
    text.append(chunk, end);
    if (isInvalid) {
      text += kReplacement;
      // Some converters have already passed the fault, and may have nothing left.
      const size_t skipped = std::min(unitBytes, left);
      unread += skipped;
      left -= skipped;
    }
  }
  return text;
}

// The value after `key=` in a tag.
std::string_view valueIn(std::string_view tag, std::string_view key) {
  size_t start = tag.find(key);
  if (start != kNowhere) start = tag.find_first_not_of(" \t\r\n=\"'", start + key.size());
  if (start == kNowhere) return {};
  tag.remove_prefix(start);
  return tag.substr(0, tag.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_"));
}

// In the XML declaration or a meta tag. Empty if there is none.
Text declaredEncoding(std::string_view bytes) {
  const Text head = lowerCase(bytes.substr(0, 16384));
  for (size_t start = 0; (start = head.find('<', start)) != kNowhere;) {
    const std::string_view rest = std::string_view(head).substr(start);
    const std::string_view tag = rest.substr(0, rest.find(rest.starts_with("<!--") ? "-->" : ">"));
    const std::string_view name = tag.starts_with("<?xml")   ? valueIn(tag, "encoding")
                                  : tag.starts_with("<meta") ? valueIn(tag, "charset")
                                                             : "";
    if (!name.empty()) return Text(name);
    start += tag.size();
  }
  return {};
}

// Pages that name one of these use its superset, and browsers read them so. A declaration of UTF-16
// that could be read as ASCII is wrong.
const char* encodingMeantBy(const Text& declared) {
  constexpr std::pair<std::string_view, const char*> kMeanings[] = {
      {"", kWestern},         {"iso-8859-1", kWestern},    {"latin1", kWestern},
      {"us-ascii", kWestern}, {"ascii", kWestern},         {"utf-16", kWestern},
      {"gb2312", "gb18030"},  {"gbk", "gb18030"},          {"shift_jis", "cp932"},
      {"euc-kr", "cp949"},    {"ks_c_5601-1987", "cp949"}, {"iso-8859-9", "windows-1254"}};
  for (const auto& [name, meaning] : kMeanings) {
    if (name == declared) return meaning;
  }
  return declared.c_str();
}

Text decodeBytes(std::string_view bytes) {
  for (const auto mark : {"\xEF\xBB\xBF"sv, "\xFF\xFE"sv, "\xFE\xFF"sv, "\0\0\xFE\xFF"sv}) {
    if (bytes.starts_with(mark)) return syntax::decodeSource<Text>(bytes);
  }
  const char* encoding = bytes.starts_with("<\0"sv)   ? "UTF-16LE"
                         : bytes.starts_with("\0<"sv) ? "UTF-16BE"
                                                      : nullptr;
  Text declared;
  if (encoding == nullptr) {
    // ISO 2022 text is all ASCII, with escapes.
    const bool isUtf8 = isAscii(bytes) ? bytes.find('\x1B') == kNowhere : isValidUtf8(bytes);
    if (isUtf8) return Text(bytes);
    declared = declaredEncoding(bytes);
    encoding = encodingMeantBy(declared);
  }
  std::optional<Text> text = converted(bytes, encoding);
  if (!text) text = converted(bytes, kWestern);
  return text ? *text : Text(bytes);
}

}  // namespace

Text decodeDocument(const Sequence& document) {
  const Text decoded =
      document.isByteText() ? decodeBytes(document.bytes()) : Text(document.utf8());
  Text text;
  text.reserve(decoded.size());
  for (std::string_view rest = syntax::withoutByteOrderMark(decoded); !rest.empty();) {
    const char* start = rest.data();
    const Utf8Character character = takeCharacter(rest);
    if (character.isStray() || character.code == 0) {
      text += kReplacement;
    } else if (character.code != '\r') {
      text.append(start, character.length);
    } else if (!rest.starts_with('\n')) {
      text += '\n';
    }
  }
  return text;
}

}  // namespace io::sgml
