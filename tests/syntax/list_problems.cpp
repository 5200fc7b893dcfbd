// Prints every problem of the source that it is given as its argument.
#include <cstdio>

#include "runtime/syntax/shuffled_tree.h"

using namespace io::syntax;

int main(int count, char** arguments) {
  if (count != 2) return 2;
  const SyntaxTree written(arguments[1]);
  const ShuffledTree shuffled(written);
  const LineIndex lines(written.source());
  for (const Diagnostic& diagnostic : shuffled.diagnostics()) {
    const auto [line, column] = lines.positionOf(diagnostic.span.begin);
    std::printf("%zu:%zu: %s\n", line, column, diagnostic.message().c_str());
  }
  return shuffled.diagnostics().empty() ? 0 : 1;
}
