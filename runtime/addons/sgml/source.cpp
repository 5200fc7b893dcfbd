#include "runtime/addons/sgml/source.h"

#include <algorithm>

namespace io::sgml {
namespace {

constexpr std::string_view kBlanks = " \t\n\r";

bool startsWithFolded(std::string_view text, std::string_view lower) {
  return lowerCase(text.substr(0, lower.size())) == lower;
}

// The offset after the first `end` at or after from, or the size if there is none.
size_t past(std::string_view text, std::string_view end, size_t from) {
  const size_t found = text.find(end, from);
  return found == std::string_view::npos ? text.size() : found + end.size();
}

// The size of the DOCTYPE that starts text. Its internal subset may hold `>` and `]` in quotes and
// comments. One that never ends is taken to end at its first `>`.
size_t doctypeSize(std::string_view text) {
  bool isInSubset = false;
  for (size_t i = 0; i < text.size();) {
    const char byte = text[i];
    if (byte == '>' && !isInSubset) return i + 1;
    if (byte == '[' || byte == ']') isInSubset = byte == '[';
    if (text.substr(i).starts_with("<!--")) {
      i = past(text, "-->", i + 4);
    } else if (isInSubset && (byte == '"' || byte == '\'')) {
      i = past(text, {&byte, 1}, i + 1);
    } else {
      ++i;
    }
  }
  return past(text, ">", 0);
}

// The size of the comment, `<?…>` or `<!…>` that starts text, or 0.
size_t declarationSize(std::string_view text) {
  if (text.starts_with("<!--")) return past(text, "-->", 2);
  if (text.starts_with("<![CDATA[")) return 0;
  return text.starts_with("<?") || text.starts_with("<!") ? past(text, ">", 2) : 0;
}

// The size of the tag that starts text, with the content of a script or style.
size_t tagSize(std::string_view text, std::string_view name) {
  size_t size = 0;
  while ((size = text.find_first_of("=>", size)) < text.size()) {
    ++size;
    if (text[size - 1] == '>') break;
    size = std::min(text.find_first_not_of(kBlanks, size), text.size() - 1);
    const char first = text[size];
    size = first == '"' || first == '\'' ? past(text, {&first, 1}, size + 1)
                                         : text.find_first_of(" \t\n>", size);
  }
  size = std::min(size, text.size());
  if (!holdsRawText(name) || text[size - 2] == '/') return size;
  while (size < text.size()) {
    size = past(text, "</", size);
    if (startsWithFolded(text.substr(size), name)) break;
  }
  return size;
}

bool isLetter(char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }

// Copies the tag that starts text, and answers its size.
size_t appendTag(Text& markup, std::string_view text) {
  constexpr std::string_view kNewVoids[] = {"embed", "keygen", "source", "track", "wbr"};
  const Text name = lowerCase(text.substr(1, text.find_first_of(" \t\n/>") - 1));
  const size_t size = tagSize(text, name);
  markup += text.substr(0, size);
  if (size < text.size() && std::ranges::count(kNewVoids, std::string_view(name)) != 0) {
    markup.append("</").append(name).append(">");
  }
  return size;
}

}  // namespace

Text lowerCase(std::string_view text) {
  Text lower(text);
  for (char& byte : lower) {
    if (isLetter(byte)) byte |= 0x20;
  }
  return lower;
}

std::string_view afterProlog(std::string_view text) {
  bool hasProlog = false;
  for (std::string_view rest = text;; hasProlog = true) {
    rest.remove_prefix(std::min(rest.find_first_not_of(kBlanks), rest.size()));
    const size_t size =
        startsWithFolded(rest, "<!doctype") ? doctypeSize(rest) : declarationSize(rest);
    if (size == 0) return hasProlog ? rest : text;
    rest.remove_prefix(size);
  }
}

Text inHtml4Syntax(std::string_view text) {
  constexpr std::string_view kOpen = "<![CDATA[";
  Text markup;
  markup.reserve(text.size());
  for (size_t size = 0; !text.empty(); text.remove_prefix(size)) {
    if (text.starts_with(kOpen)) {
      size = past(text, "]]>", 0);
      appendEscaped(markup, text.substr(0, text.find("]]>")).substr(kOpen.size()), false);
      continue;
    }
    size = declarationSize(text);
    if (size != 0) continue;
    if (text.size() > 1 && text[0] == '<' && (isLetter(text[1]) || text[1] == '/')) {
      size = appendTag(markup, text);
      continue;
    }
    size = std::min(text.find('<', 1), text.size());
    markup.append(text[0] == '<' ? "&lt;" : text.substr(0, 1)).append(text.substr(1, size - 1));
  }
  return markup;
}

void appendEscaped(Text& markup, std::string_view text, bool isAttribute) {
  for (const char byte : text) {
    if (byte == '&') {
      markup += "&amp;";
    } else if (byte == '<') {
      markup += "&lt;";
    } else if (byte == '>') {
      markup += "&gt;";
    } else if (byte == '"' && isAttribute) {
      markup += "&quot;";
    } else if (byte == '\r') {
      markup += "&#13;";
    } else if (isAttribute && (byte == '\n' || byte == '\t')) {
      // A parser would read these as spaces.
      markup += byte == '\n' ? "&#10;" : "&#9;";
    } else {
      markup += byte;
    }
  }
}

}  // namespace io::sgml
