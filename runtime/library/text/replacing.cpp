// Changing a mutable Sequence by content: replacing, trimming and clipping.
#include "runtime/core/map.h"
#include "runtime/library/text/pattern.h"
#include "runtime/library/text/pieces.h"
#include "runtime/library/text/slots.h"

namespace io {
namespace {

void replaceAll(Sequence& self, const Sequence& old, const Sequence& replacement) {
  if (old.size == 0 || Pattern(self, old).find() == kNoMatch) return;
  widenFor(self, replacement);
  const Pattern pattern(self, old);
  const Format format = formatOf(self);
  const std::string_view inserted = bytesAs(replacement, format);
  Text result;
  result.reserve(self.sizeInBytes());
  size_t start = 0;
  for (size_t index = 0; (index = pattern.find(start)) != kNoMatch;) {
    result.append(viewOf(self, start, index).bytes()).append(inserted);
    start = index + pattern.size();
  }
  result.append(viewOf(self, start, self.size).bytes());
  assignItems(self, viewOf(result, format));
}

void replacePairs(State& state, Sequence& self, const Map& pairs) {
  const auto entries = pairs.entriesWithGaps();
  GcVector<Map::Entry> checkedPairs(entries.begin(), entries.end());
  for (auto& [key, value] : checkedPairs) {
    if (key == nullptr) continue;
    value = checked(resolve(state, value));
    if (value.as<Sequence>() == nullptr) {
      fail({"the values given to 'replaceMap' must be Sequences, not a '", typeNameOf(state, value),
            "'"});
    }
  }
  for (const auto& [key, value] : checkedPairs) {
    if (key != nullptr) replaceAll(self, *key, *value.as<Sequence>());
  }
}

void translate(Sequence& self, const Sequence& from, const Sequence& to) {
  const Characters olds = charactersOf(from);
  const Characters news = charactersOf(to);
  if (olds.size() != news.size()) fail("translation strings must be of the same length");
  widenFor(self, to);
  Characters characters = charactersOf(self);
  for (uint32_t& code : characters) {
    const auto found = std::find(olds.begin(), olds.end(), code);
    if (found != olds.end()) code = news[found - olds.begin()];
  }
  assignCharacters(self, characters);
}

enum Side : uint8_t { kLeft = 1, kRight = 2 };

void trimSpaces(Sequence& self, int sides) {
  while ((sides & kRight) != 0 && self.size > 0 && isWhiteSpace(codeAt(self, self.size - 1))) {
    --self.size;
  }
  size_t start = 0;
  while ((sides & kLeft) != 0 && start < self.size && isWhiteSpace(codeAt(self, start))) ++start;
  removeItems(self, 0, start);
}

void trim(Sequence& self, const Sequence* set, int sides) {
  if (set == nullptr) return trimSpaces(self, sides);
  GcVector<Pattern> members;
  for (size_t i = 0, end = 0; i < set->size; i = end) {
    end = i + characterLength(*set, i);
    members.emplace_back(self, viewOf(*set, i, end));
  }
  size_t start = 0;
  for (size_t before = SIZE_MAX; self.size - start < before;) {
    before = self.size - start;
    for (const Pattern& member : members) {
      if ((sides & kLeft) != 0 && member.isAt(start)) start += member.size();
      if ((sides & kRight) != 0 && self.size - start >= member.size() && member.isAtEnd()) {
        self.size -= member.size();
      }
    }
  }
  removeItems(self, 0, start);
}

// Drops one side of the first marker, and the marker too if asked.
void clip(Sequence& self, const Sequence& marker, Side side, bool dropsMarker) {
  const Pattern pattern(self, marker);
  const size_t start = pattern.find();
  if (start == kNoMatch) return;
  const size_t end = start + pattern.size();
  if (side == kLeft) {
    removeItems(self, 0, dropsMarker ? end : start);
  } else {
    self.size = dropsMarker ? start : end;
  }
}

void defineTrimSlots(Proto& sequence) {
  sequence.define("strip([set])",
                  "Removes the characters of set, by default white space, from both ends. Returns "
                  "self.",
                  kWritesSequences | kAllocates,
                  [](Mutable self, Sequence* set) { trim(*self, set, kLeft | kRight); });
  sequence.define("lstrip([set])", "As strip, at the start only.", kWritesSequences | kAllocates,
                  [](Mutable self, Sequence* set) { trim(*self, set, kLeft); });
  sequence.define("rstrip([set])", "As strip, at the end only.", kWritesSequences | kAllocates,
                  [](Mutable self, Sequence* set) { trim(*self, set, kRight); });
  sequence.define("removePrefix(prefix)", "Removes prefix once, if it is there. Returns self.",
                  kWritesSequences | kAllocates, [](Mutable self, Sequence& prefix) {
                    const Pattern pattern(*self, prefix);
                    if (pattern.isAt(0)) removeItems(*self, 0, pattern.size());
                  });
  sequence.define("removeSuffix(suffix)", "Removes suffix once, if it is there. Returns self.",
                  kWritesSequences | kAllocates, [](Mutable self, Sequence& suffix) {
                    const Pattern pattern(*self, suffix);
                    if (pattern.isAtEnd()) self->size -= pattern.size();
                  });
  sequence.define("clipBeforeSeq(marker)",
                  "Removes what precedes the first marker, if there is one. Returns self.",
                  [](Mutable self, Sequence& marker) { clip(*self, marker, kLeft, false); });
  sequence.define("clipBeforeEndOfSeq(marker)", "As clipBeforeSeq, removing the marker too.",
                  [](Mutable self, Sequence& marker) { clip(*self, marker, kLeft, true); });
  sequence.define("clipAfterSeq(marker)",
                  "Removes what follows the first marker, if there is one. Returns self.",
                  [](Mutable self, Sequence& marker) { clip(*self, marker, kRight, false); });
  sequence.define("clipAfterStartOfSeq(marker)", "As clipAfterSeq, removing the marker too.",
                  [](Mutable self, Sequence& marker) { clip(*self, marker, kRight, true); });
}

}  // namespace

void defineReplaceSlots(Proto& sequence) {
  sequence.define("replaceSeq(old, new)",
                  "Replaces every old, from left to right, without searching in what it puts in. "
                  "Returns self.",
                  kWritesSequences | kAllocates,
                  [](Mutable self, Sequence& old, Sequence& replacement) {
                    replaceAll(*self, old, replacement);
                  });
  sequence.define("removeSeq(part)", "Removes every occurrence of part. Returns self.",
                  kWritesSequences | kAllocates,
                  [](Mutable self, Sequence& part) { replaceAll(*self, part, viewOf("")); });
  sequence.define(
      "replaceFirstSeq(old, new, [from])",
      "Replaces the first old, not before from if that is given. Returns self.",
      [](Mutable self, Sequence& old, Sequence& replacement, std::optional<Index> from) {
        const Pattern pattern(*self, old);
        const size_t index = pattern.find(from ? from->value : 0);
        if (index == kNoMatch || old.size == 0) return;
        replaceItems(*self, index, index + pattern.size(), replacement);
      });
  sequence.define("replaceMap(map)", "Replaces each key by its value, in turn. Returns self.",
                  [](State& state, Mutable self, Map& map) { replacePairs(state, *self, map); });
  sequence.define("translate(from, to)",
                  "Replaces each character of from by the one at its place in to. Returns self.",
                  [](Mutable self, Sequence& from, Sequence& to) { translate(*self, from, to); });
  defineTrimSlots(sequence);
}

}  // namespace io
