// io_manual writes the reference manual, and fails if a public slot has no doc line.
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "runtime/library/library.h"
#include "runtime/library/loading/shipped.h"
#include "tools/io/cli_object.h"
#include "tools/io/manual/markdown.h"
#include "tools/io/top_level.h"

namespace io {
namespace {

bool save(const Text& path, const Text& text) {
  FILE* file = std::fopen(path.c_str(), "w");
  const bool isWritten =
      file != nullptr && std::fwrite(text.data(), 1, text.size(), file) == text.size();
  if (file != nullptr && std::fclose(file) == 0 && isWritten) return true;
  std::fprintf(stderr, "io_manual: unable to write %s: %s\n", path.c_str(), std::strerror(errno));
  return false;
}

bool saveManual(const Text& directory, std::span<const Page> pages) {
  for (const Page& page : pages) {
    if (!save(directory + "/" + fileNameOf(page), pageText(page, pages))) return false;
  }
  return save(directory + "/index.md", indexText(pages));
}

// Names the slots that lack a doc line.
bool isComplete(std::span<const Page> pages) {
  bool complete = true;
  for (const Page& page : pages) {
    for (const Page::Slot& slot : page.slots) {
      if (!slot.doc.empty()) continue;
      std::fprintf(stderr, "no doc line: %s %s\n", page.path.c_str(), slot.signature.c_str());
      complete = false;
    }
  }
  return complete;
}

}  // namespace
}  // namespace io

int main(int count, char** words) {
  if (count != 2 && count != 3) {
    std::fputs("usage: io_manual DIRECTORY [SCRIPT_TO_RUN_FIRST]\n", stderr);
    return 2;
  }
  io::State& state = *io::createState();
  io::installCli(state);
  const auto loadAddons = [](io::State& entered, std::string_view) {
    io::loadShippedAddons(entered);
    return entered.nil;
  };
  if (io::runAtTopLevel(state, loadAddons, "").status != 0) return 1;
  if (count == 3 && io::runFileAtTopLevel(state, words[2]).status != 0) return 1;
  const io::GcVector<io::Page> pages = io::collectPages(state);
  return io::saveManual(words[1], pages) && io::isComplete(pages) ? 0 : 1;
}
