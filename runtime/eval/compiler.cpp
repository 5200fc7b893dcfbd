#include "runtime/eval/compiler.h"

#include "runtime/eval/evaluator.h"
#include "runtime/eval/reuse.h"
#include "runtime/eval/sender_uses.h"
#include "runtime/messages/parsing.h"
#include "runtime/messages/shuffling.h"
#include "runtime/syntax/shuffler.h"
#include "runtime/syntax/source.h"

namespace io {
namespace {

struct KeptTree {
  Text source;
  Symbol* label;
  Message* tree;
  uint64_t edits;
  uint64_t syntaxVersion;
};
using TreeCache = RecentEntries<KeptTree>;

}  // namespace

Message* compileSource(State& state, std::string_view utf8, Symbol* label) {
  Message* tree = parse(state, utf8, label);
  noteSenderUses(state, *tree);
  if (tree->name->text == syntax::kNoShuffling) return tree;
  if (TreeReuse::of(state).isShuffleOverridden(state)) {
    checked(send(state, tree, "opShuffle"));
  } else {
    shuffle(state, *tree, Operators::of(state, *tree), syntax::withoutByteOrderMark(utf8));
  }
  return tree;
}

Message* compileSourceCached(State& state, std::string_view utf8, Symbol* label) {
  if (utf8.size() > TreeCache::kLongestText) return compileSource(state, utf8, label);
  TreeReuse& reuse = TreeReuse::of(state);
  auto& cache = state.extension<TreeCache>();
  const uint64_t syntaxVersion = reuse.syntaxVersion(state);
  const size_t hash = std::hash<std::string_view>()(utf8);
  const KeptTree* kept = cache.find(hash, [&](const KeptTree& entry) {
    return entry.label == label && entry.edits == reuse.edits() &&
           entry.syntaxVersion == syntaxVersion && entry.source == utf8;
  });
  if (kept != nullptr) return kept->tree;

  Message* tree = compileSource(state, utf8, label);
  if (TreeReuse::isShareable(state, *tree)) {
    cache.add(hash, gcNew<KeptTree>(Text(utf8), label, tree, reuse.edits(), syntaxVersion));
  }
  return tree;
}

Message* compileBuiltinSource(State& state, std::string_view utf8) {
  Message* tree = parse(state, utf8, intern(state, "[builtin]"));
  shuffle(state, *tree, Operators::standard(state), utf8);
  return tree;
}

}  // namespace io
