// Reading items and looking for subsequences.
#include "runtime/core/list.h"
#include "runtime/library/text/pattern.h"
#include "runtime/library/text/pieces.h"
#include "runtime/library/text/slots.h"

namespace io {
namespace {

using Position = std::optional<size_t>;

Position unlessAbsent(size_t index) { return index == kNoMatch ? Position() : index; }

// A negative start becomes one that is too large, where nothing is found either.
size_t startOf(std::optional<Index> from) { return from ? from->value : 0; }

bool containsItem(const Sequence& self, double item) {
  if (self.itemType == ItemType::UInt8) {
    const auto byte = static_cast<uint8_t>(Index::of(item));
    return byte == item && self.bytes().find(static_cast<char>(byte)) != std::string_view::npos;
  }
  for (size_t i = 0; i < self.size; ++i) {
    if (self.at(i) == item) return true;
  }
  return false;
}

Object* findEarliest(Invocation& call, Sequence& self, List& candidates, size_t from) {
  size_t earliest = kNoMatch;
  Value match;
  for (size_t i = 0; i < candidates.size; ++i) {
    auto& candidate = convert<Sequence&>(call, 0, candidates.items[i]);
    // A later candidate only counts if it starts earlier. Four items hold any one character.
    const size_t end = match.isSet() ? earliest + 4 * candidate.size : self.size;
    const Sequence searched = viewOf(self, 0, std::min(end, self.size));
    const size_t index = Pattern(searched, candidate).find(from);
    if (index >= earliest) continue;
    earliest = index;
    match = &candidate;
  }
  if (!match.isSet()) return nullptr;
  Object* result = makeObject(call.state);
  setSlot(call.state, result, "index", Value(earliest));
  setSlot(call.state, result, "match", match);
  return result;
}

size_t editDistance(const Characters& from, const Characters& to) {
  GcVector<size_t> row(to.size() + 1);
  for (size_t j = 0; j < row.size(); ++j) row[j] = j;
  for (const uint32_t code : from) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j) {
      const size_t replaced = diagonal + (code == to[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

void defineSearchSlots(Proto& sequence) {
  sequence
      .define("at(index)", "The item as a Number, or nil past the end. Index is not negative.",
              kReadsSequences | kRaises,
              [](State& state, Sequence& self, Index index) {
                const auto place = static_cast<size_t>(index);
                if (place >= self.size) {
                  notNegative(index, "index");
                  return state.nil;
                }
                if (self.itemType != ItemType::UInt8) return Value(self.at(place));
                return Value(self.items<uint8_t>()[place]);
              })
      .inlinedAs("SequenceAt");
  sequence.define("contains(number)", "Whether number is one of the items.", kReadsSequences,
                  [](Sequence& self, double item) { return containsItem(self, item); });
  sequence.define(
      "containsSeq(part)", "Whether part occurs.", kReadsText,
      [](Sequence& self, Sequence& part) { return Pattern(self, part).find() != kNoMatch; });
  sequence.define("beginsWithSeq(part)", "Whether it starts with part.", kReadsText,
                  [](Sequence& self, Sequence& part) { return Pattern(self, part).isAt(0); });
  sequence.define("endsWithSeq(part)", "Whether it ends with part.", kReadsText,
                  [](Sequence& self, Sequence& part) { return Pattern(self, part).isAtEnd(); });
  sequence.define("findSeq(part, [from])",
                  "The first index of part, not before from if that is given, or nil.", kReadsText,
                  [](Sequence& self, Sequence& part, std::optional<Index> from) {
                    return unlessAbsent(Pattern(self, part).find(startOf(from)));
                  });
  sequence.define("reverseFindSeq(part, [end])",
                  "The last index of part, wholly before end if that is given, or nil.", kReadsText,
                  [](Sequence& self, Sequence& part, std::optional<Index> end) {
                    const size_t limit = end ? std::max<int64_t>(*end, 0) : self.size;
                    return unlessAbsent(Pattern(self, part).findLast(limit));
                  });
  sequence.define("findNthSeq(part, n)", "The index of the nth match, counting from 1, or nil.",
                  [](Sequence& self, Sequence& part, Index n) {
                    const Pattern pattern(self, part);
                    size_t index = n > 0 ? pattern.find() : kNoMatch;
                    for (int64_t i = 1; i < n && index != kNoMatch; ++i) {
                      index = pattern.find(index + 1);
                    }
                    return unlessAbsent(index);
                  });
  sequence.define("findSeqs(parts, [from])",
                  "An object with the index and match of whichever of a List of parts comes first, "
                  "or nil.",
                  [](Invocation& call, Sequence& self, List& parts, std::optional<Index> from) {
                    return findEarliest(call, self, parts, startOf(from));
                  });
  sequence.define("occurrencesOfSeq(part)", "How often part occurs, without overlaps.", kReadsText,
                  [](Sequence& self, Sequence& part) {
                    const Pattern pattern(self, part);
                    size_t count = 0;
                    if (part.size == 0) return count;
                    for (size_t index = pattern.find(); index != kNoMatch; ++count) {
                      index = pattern.find(index + pattern.size());
                    }
                    return count;
                  });
  sequence.define("levenshtein(other)",
                  "The fewest characters to insert, remove or replace to get other.",
                  [](Sequence& self, Sequence& other) {
                    return editDistance(charactersOf(self), charactersOf(other));
                  });
}

}  // namespace io
