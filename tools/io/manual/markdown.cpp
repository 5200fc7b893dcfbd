#include "tools/io/manual/markdown.h"

#include <algorithm>

namespace io {
namespace {

const Page* pageOf(Value proto, std::span<const Page> pages) {
  const auto isItsPage = [&](const Page& page) { return proto == page.proto; };
  const auto found = std::find_if(pages.begin(), pages.end(), isItsPage);
  return found != pages.end() ? &*found : nullptr;
}

Text link(const Text& text, const Page& page) { return "[" + text + "](" + fileNameOf(page) + ")"; }

// A bar would end the cell even in code. Outside code, some other characters are markup too.
Text cell(const Text& text) {
  Text escaped;
  bool isCode = false;
  for (const char character : text) {
    if (character == '`') isCode = !isCode;
    if (character == '|' || (!isCode && (character == '*' || character == '<'))) escaped += '\\';
    escaped += character == '\n' ? ' ' : character;
  }
  return escaped;
}

Text row(const Text& left, const Text& right) {
  return "| " + cell(left) + " | " + cell(right) + " |\n";
}

}  // namespace

Text fileNameOf(const Page& page) {
  Text name = page.path;
  std::replace(name.begin(), name.end(), ' ', '-');
  return name + ".md";
}

Text pageText(const Page& page, std::span<const Page> pages) {
  Text text = "# " + page.path + "\n\n";
  if (!page.doc.empty()) text += page.doc + "\n\n";
  Text parents;
  for (const Value parent : page.parents) {
    if (const Page* other = pageOf(parent, pages)) {
      parents += (parents.empty() ? "Inherits from " : ", ") + link(other->path, *other);
    }
  }
  if (!parents.empty()) text += parents + ".\n\n";

  if (!page.slots.empty()) text += "| Slot | Description |\n| --- | --- |\n";
  for (const Page::Slot& slot : page.slots) {
    const Text code = "`" + slot.signature + "`";
    // A slot that merely starts out as nil, true or false does not stand for that proto.
    const Page* held = pageOf(slot.holds, pages);
    const bool namesPage = held != nullptr && held->path.ends_with(slot.signature);
    text += row(namesPage ? link(code, *held) : code, slot.doc);
  }
  return text + (page.slots.empty() ? "" : "\n") + "[All protos](index.md)\n";
}

Text indexText(std::span<const Page> pages) {
  Text text =
      "# Io reference manual\n\n"
      "Each page lists one proto's own slots. An argument in square brackets is optional, and "
      "`...` stands for any number of them.\n\n"
      "| Proto | Description |\n| --- | --- |\n";
  for (const Page& page : pages) text += row(link(page.path, page), page.doc);
  return text;
}

}  // namespace io
