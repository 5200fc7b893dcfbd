// The input is a source file: decoded, split into tokens, parsed, shuffled and printed back.
// The recovering parser reads it too, and must agree with the runtime.
#include "runtime/eval/compiler.h"
#include "runtime/eval/template.h"
#include "runtime/messages/parsing.h"
#include "runtime/messages/printer.h"
#include "runtime/syntax/source.h"
#include "tests/fuzz/harness.h"
#include "tests/syntax/promises.h"

using namespace io;
using namespace fuzz;

int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  State& state = nextState();
  Symbol* label = intern(state, "input");
  Sequence* source = exactBytes(state, syntax::decodeSource<Text>({data, size}));
  attempt(state, [&] { return Value(templateOf(state, *source).source); });

  std::string_view broken = "the front end raises nothing but compile errors";
  attempt(state, [&] {
    broken = syntax::brokenPromise(state, source->bytes());
    return state.nil;
  });
  require(broken.empty(), Text(broken).c_str());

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
