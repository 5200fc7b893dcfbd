#include "runtime/core/module_directory.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdlib>

#include "runtime/core/descriptors.h"
#include "runtime/core/path_text.h"
#include "runtime/core/words.h"

namespace io {
namespace {

// The path of libio as it was loaded, or empty if the runtime is part of the program.
const char* libraryPath() {
  Dl_info symbol{};
  link_map* library = nullptr;
  dladdr1(reinterpret_cast<void*>(&libraryPath), &symbol, reinterpret_cast<void**>(&library),
          RTLD_DL_LINKMAP);
  return library != nullptr ? library->l_name : "";
}

Text folderOf(const char* path) {
  char absolute[PATH_MAX];
  return Text(parentPath(realpath(path, absolute) != nullptr ? absolute : path));
}

// The linker's hash of a program, from the note near its start. Empty if there is none.
Text buildIdOf(const Text& path) {
  using namespace std::string_view_literals;
  constexpr auto kNoteHeader = "\x14\0\0\0\3\0\0\0GNU\0"sv;  // 20 bytes, NT_GNU_BUILD_ID
  char bytes[4096];
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return {};
  const std::string_view start(bytes, std::max<ssize_t>(read(file, bytes, sizeof bytes), 0));
  close(file);
  const size_t note = start.find(kNoteHeader);
  return Text(note != start.npos ? start.substr(note + kNoteHeader.size(), 20) : "");
}

Text modulesBeside(std::string_view binFolder) {
  Text folder(parentPath(binFolder));
  appendPath(folder, "lib/io");
  return folder;
}

// The modules of another build would crash, so the installation must hold this very program.
Text installedModules() {
  const Text own = buildIdOf("/proc/self/exe");
  const char* path = std::getenv("PATH");
  const Text folders = Text(path != nullptr ? path : "") + ":/usr/local/bin:/usr/bin";
  for (const std::string_view folder : wordsOf(folders, ":")) {
    const Text program = Text(folder) + "/io_static";
    if (own.empty() || !folder.starts_with('/') || buildIdOf(program) != own) continue;
    const Text modules = modulesBeside(folderOf(program.c_str()));
    if (access(modules.c_str(), F_OK) == 0) return modules;
  }
  return "/nonexistent/lib/io";
}

}  // namespace

Text moduleDirectory() {
  if (const char* library = libraryPath(); *library != '\0') return folderOf(library) + "/io";
  // A program copied to /tmp/somewhere must not load what anybody can put in /tmp/lib.
  if (const Text folder = folderOf("/proc/self/exe"); lastComponent(folder) == "bin") {
    const Text modules = modulesBeside(folder);
    if (access(modules.c_str(), F_OK) == 0) return modules;
  }
  return installedModules();
}

void* openModule(const char* path, Binding binding) {
  // A host may have loaded libio privately, as Python's ctypes does.
  if (const char* library = libraryPath(); *library != '\0') {
    dlopen(library, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL);
  }
  // dlopen() does not tell when it is short of descriptors.
  const int spare = withSpareDescriptors([] { return open("/", O_PATH | O_CLOEXEC); });
  if (spare >= 0) close(spare);
  return dlopen(path, binding == Binding::Lazy ? RTLD_LAZY : RTLD_NOW);
}

}  // namespace io
