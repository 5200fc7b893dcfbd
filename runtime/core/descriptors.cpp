#include "runtime/core/descriptors.h"

#include <gc/gc.h>

#include <cstring>

namespace io {
namespace {

// The collector's own frames are about to cover this area, and would take the stale words in their
// gaps for references.
[[gnu::noinline]] void clearDeadStack() {
  char area[32 * 1024];
  explicit_bzero(area, sizeof area);
}

}  // namespace

void collectNow() {
  clearDeadStack();
  GC_gcollect();
  GC_invoke_finalizers();
}

FILE* openToRead(const char* path) {
  FILE* file = nullptr;
  withSpareDescriptors([&] {
    file = std::fopen(path, "re");
    return file != nullptr ? 0 : -1;
  });
  return file;
}

}  // namespace io
