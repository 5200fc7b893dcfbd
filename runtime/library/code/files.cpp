#include "runtime/library/code/files.h"

#include <cstdio>
#include <memory>

#include "runtime/core/descriptors.h"
#include "runtime/core/stack.h"
#include "runtime/eval/compiler.h"
#include "runtime/eval/evaluator.h"
#include "runtime/syntax/source.h"

namespace io {
namespace {

struct FileCloser {
  void operator()(FILE* file) const { std::fclose(file); }
};

// Reads to the end rather than by size, so that pipes work too.
bool readWhole(const Text& path, Text& bytes) {
  if (path.find('\0') != Text::npos) return false;
  const std::unique_ptr<FILE, FileCloser> file(openToRead(path.c_str()));
  if (!file) return false;
  char chunk[4096];
  while (std::feof(file.get()) == 0) {
    bytes.append(chunk, std::fread(chunk, 1, sizeof chunk, file.get()));
    if (std::ferror(file.get()) != 0) return false;
  }
  return true;
}

Message* compileFile(State& state, std::string_view path) {
  Symbol* label = intern(state, path);
  Text bytes;
  if (!readWhole(Text(path), bytes)) fail({"unable to read file '", path, "'"});
  return compileSource(state, syntax::decodeSource<Text>(bytes), label);
}

}  // namespace

Value runFile(State& state, std::string_view path, Value target) {
  Message* tree = compileFile(state, path);
  return withStack(state, [&] { return evaluate(state, tree, target); });
}

}  // namespace io
