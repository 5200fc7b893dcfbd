#include "tests/differential/files.h"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <stdexcept>

namespace io::differential {

void failAt(const std::string& what) {
  throw std::runtime_error(what + ": " + std::strerror(errno));
}

std::string readFile(const std::string& path) {
  FILE* file = std::fopen(path.c_str(), "rb");
  if (file == nullptr) failAt("cannot read " + path);
  std::string text;
  char buffer[4096];
  while (const size_t count = std::fread(buffer, 1, sizeof buffer, file)) {
    text.append(buffer, count);
  }
  const bool failed = std::ferror(file) != 0;
  std::fclose(file);
  if (failed) failAt("cannot read " + path);
  return text;
}

void writeFile(const std::string& path, const std::string& text) {
  FILE* file = std::fopen(path.c_str(), "wb");
  if (file == nullptr) failAt("cannot write " + path);
  const bool isComplete = std::fwrite(text.data(), 1, text.size(), file) == text.size();
  if (std::fclose(file) != 0 || !isComplete) failAt("cannot write " + path);
}

}  // namespace io::differential
