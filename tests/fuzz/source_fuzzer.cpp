// The input is a source file: decoded, split into tokens, parsed, shuffled and printed back.
#include "runtime/syntax/compiler.h"
#include "runtime/syntax/parser.h"
#include "runtime/syntax/printer.h"
#include "runtime/syntax/source.h"
#include "runtime/syntax/template.h"
#include "tests/fuzz/harness.h"

using namespace io;
using namespace fuzz;

int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  State& state = nextState();
  Symbol* label = intern(state, "input");
  Sequence* source = exactBytes(state, decodeSource({data, size}));
  attempt(state, [&] { return Value(templateOf(state, *source).source); });

  const Value tree =
      attempt(state, [&] { return Value(compileSource(state, source->bytes(), label)); });
  if (!tree.isSet()) return 0;
  const Message& chain = *tree.as<Message>();
  tokenize(state, source->bytes(), label);
  const Text code = codeOf(state, chain);
  require(code.starts_with(startOfCode(state, chain, size / 2).substr(0, size / 2)),
          "startOfCode agrees with codeOf");
  attempt(state, [&] {
    return Value(compileSource(state, exactBytes(state, formatCode(state, chain))->bytes(), label));
  });
  return 0;
}
