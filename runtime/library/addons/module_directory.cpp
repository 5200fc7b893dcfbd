#include "runtime/library/addons/module_directory.h"

#include <dlfcn.h>
#include <link.h>
#include <unistd.h>

#include <climits>
#include <cstdlib>

#include "runtime/library/system/paths.h"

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

bool exists(const Text& path) { return access(path.c_str(), F_OK) == 0; }

}  // namespace

Text moduleDirectory() {
  if (const char* library = libraryPath(); *library != '\0') return folderOf(library) + "/io";
  // A program copied to /tmp/somewhere must not load what anybody can put in /tmp/lib.
  if (const Text folder = folderOf("/proc/self/exe"); lastComponent(folder) == "bin") {
    Text beside(parentPath(folder));
    appendPath(beside, "lib/io");
    if (exists(beside)) return beside;
  }
  return exists("/usr/local/lib/io") ? "/usr/local/lib/io" : "/usr/lib/io";
}

void* openModule(const char* path, Binding binding) {
  // A host may have loaded libio privately, as Python's ctypes does.
  if (const char* library = libraryPath(); *library != '\0') {
    dlopen(library, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL);
  }
  return dlopen(path, binding == Binding::Lazy ? RTLD_LAZY : RTLD_NOW);
}

}  // namespace io
