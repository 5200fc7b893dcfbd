// Unreachable Files give their descriptors back only when they are collected.
#pragma once

#include <cerrno>
#include <cstdio>

namespace io {

// Runs a full collection, and closes what it finds unreachable.
void collectNow();

// Answers open(), which fails with -1 and errno. Out of descriptors, it collects and tries again.
template <class Open>
int withSpareDescriptors(Open open) {
  const int result = open();
  if (result >= 0 || (errno != EMFILE && errno != ENFILE)) return result;
  collectNow();
  return open();
}

// Likewise for fopen().
FILE* openToRead(const char* path);

}  // namespace io
