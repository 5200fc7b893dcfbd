#include "runtime/syntax/compiler.h"

#include "runtime/eval/evaluator.h"
#include "runtime/syntax/parser.h"
#include "runtime/syntax/reuse.h"
#include "runtime/syntax/shuffler.h"
#include "runtime/syntax/source.h"

namespace io {
namespace {

// Each text has one place, which it takes from whatever was there.
struct TreeCache {
  static constexpr size_t kSize = 256;
  static constexpr size_t kLongestText = 16'384;

  struct Entry {
    Text source;
    Symbol* label = nullptr;
    Message* tree = nullptr;
    uint64_t edits = 0;
    uint64_t syntaxVersion = 0;
  };
  Entry entries[kSize];
};

}  // namespace

Message* compileSource(State& state, std::string_view utf8, Symbol* label) {
  Message* tree = parse(state, utf8, label);
  if (tree->name->text == "__noShuffling__") return tree;
  if (TreeReuse::of(state).isShuffleOverridden(state)) {
    checked(send(state, tree, "opShuffle"));
  } else {
    shuffle(state, *tree, Operators::of(state, *tree), withoutByteOrderMark(utf8));
  }
  return tree;
}

Message* compileSourceCached(State& state, std::string_view utf8, Symbol* label) {
  TreeReuse& reuse = TreeReuse::of(state);
  if (utf8.size() > TreeCache::kLongestText) return compileSource(state, utf8, label);

  const uint64_t syntaxVersion = reuse.syntaxVersion(state);
  const size_t place = std::hash<std::string_view>()(utf8) % TreeCache::kSize;
  TreeCache::Entry& entry = state.extension<TreeCache>().entries[place];
  if (entry.tree != nullptr && entry.label == label && entry.edits == reuse.edits() &&
      entry.syntaxVersion == syntaxVersion && entry.source == utf8) {
    return entry.tree;
  }
  if (reuse.isShuffleOverridden(state)) return compileSource(state, utf8, label);
  Message* tree = compileSource(state, utf8, label);
  if (TreeReuse::isShareable(*tree))
    entry = {Text(utf8), label, tree, reuse.edits(), syntaxVersion};
  return tree;
}

Message* compileBuiltinSource(State& state, std::string_view utf8) {
  Message* tree = parse(state, utf8, intern(state, "[builtin]"));
  shuffle(state, *tree, Operators::standard(state), utf8);
  return tree;
}

}  // namespace io
