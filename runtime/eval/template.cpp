#include "runtime/eval/template.h"

#include "runtime/eval/compiler.h"
#include "runtime/eval/reuse.h"

namespace io {
namespace {

using TemplateCache = RecentEntries<Template>;

Template& parseTemplate(State& state, Sequence& text) {
  Template& parsed = *gcNew<Template>();
  TreeReuse& reuse = TreeReuse::of(state);
  parsed.source = immutableCopy(state, text);
  parsed.edits = reuse.edits();
  parsed.syntaxVersion = reuse.syntaxVersion(state);

  Symbol* label = intern(state, "interpolate");
  std::string_view rest = parsed.source->utf8();
  for (;;) {
    const size_t open = rest.find("#{");
    const size_t close = rest.find('}', open);
    if (close == std::string_view::npos) break;
    const std::string_view source = rest.substr(open + 2, close - open - 2);
    Message* code = source.empty() ? nullptr : compileSource(state, source, label);
    if (code != nullptr) {
      parsed.isShareable = parsed.isShareable && TreeReuse::isShareable(state, *code);
      parsed.usesOperators |= code->next != nullptr || !code->arguments.empty();
    }
    parsed.pieces.push_back({rest.substr(0, open), code});
    rest.remove_prefix(close + 1);
  }
  parsed.tail = rest;
  return parsed;
}

}  // namespace

bool Template::isCurrent(State& state) const {
  TreeReuse& reuse = TreeReuse::of(state);
  return isShareable && edits == reuse.edits() &&
         (!usesOperators || syntaxVersion == reuse.syntaxVersion(state));
}

const Template& templateOf(State& state, Sequence& text) {
  if (text.size > TemplateCache::kLongestText || text.encoding == Encoding::Number) {
    return parseTemplate(state, text);
  }
  auto& cache = state.extension<TemplateCache>();
  const uint32_t hash = text.hash();
  const Template* kept = cache.find(hash, [&](const Template& entry) {
    const Sequence& source = *entry.source;
    const bool isSame =
        &source == &text || (source.encoding == text.encoding && source.itemType == text.itemType &&
                             source.bytes() == text.bytes());
    return isSame && entry.isCurrent(state);
  });
  if (kept != nullptr) return *kept;
  Template& parsed = parseTemplate(state, text);
  if (parsed.isShareable) cache.add(hash, &parsed);
  return parsed;
}

}  // namespace io
