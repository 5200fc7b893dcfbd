// Taking a Sequence apart.
#include "runtime/core/list.h"
#include "runtime/library/text/pattern.h"
#include "runtime/library/text/pieces.h"
#include "runtime/library/text/slots.h"

namespace io {
namespace {

constexpr std::string_view kFieldSpaces = " \t\n\r";

Sequence* sliceLike(State& state, Sequence& self, size_t start, size_t end) {
  return &frozenLike(self, sliceOf(state, self, start, std::max(start, end)));
}

// Gathers the first fields on the stack, so that a short result is allocated once.
class Fields {
public:
  Fields(State& state, const Sequence& text, bool keepsEmpties)
      : state_(state), text_(text), keepsEmpties_(keepsEmpties) {}

  void cut(size_t separatorStart, size_t separatorSize) {
    if (keepsEmpties_ || separatorStart > start_) add(separatorStart);
    start_ = separatorStart + separatorSize;
  }
  [[nodiscard]] size_t start() const { return start_; }

  List* finish() {
    if (start_ < text_.size) add(text_.size);
    return list_ != nullptr ? list_ : makeList(state_, {first_, count_});
  }

private:
  void add(size_t end) {
    const Value field = &sliceOf(state_, text_, start_, end);
    if (count_ < std::size(first_)) {
      first_[count_++] = field;
      return;
    }
    if (list_ == nullptr) list_ = makeList(state_, first_);
    list_->append(state_, field);
  }

  State& state_;
  const Sequence& text_;
  bool keepsEmpties_;
  size_t start_ = 0;
  size_t count_ = 0;
  List* list_ = nullptr;
  Value first_[24];
};

const Sequence& separatorAt(Invocation& call, Rest separators, size_t index) {
  const auto& separator = convert<Sequence&>(call, index, separators[index]);
  if (separator.size == 0) fail("empty string argument");
  return separator;
}

void cutAtSpaces(Fields& fields, const Sequence& text) {
  for (size_t i = 0; i < text.size; ++i) {
    const uint32_t code = codeAt(text, i);
    if (code <= ' ' && kFieldSpaces.find(static_cast<char>(code)) != std::string_view::npos) {
      fields.cut(i, 1);
    }
  }
}

void cutAtOne(Fields& fields, const Pattern& separator) {
  for (size_t index = 0; (index = separator.find(fields.start())) != kNoMatch;) {
    fields.cut(index, separator.size());
  }
}

void cutAtAny(Invocation& call, Fields& fields, const Sequence& text, Rest separators) {
  // Waiting for a future may change the text, so all are resolved before any is converted.
  for (size_t i = 0; i < separators.size(); ++i) separatorAt(call, separators, i);
  GcVector<Pattern> patterns;
  for (size_t i = 0; i < separators.size(); ++i) {
    patterns.emplace_back(text, separatorAt(call, separators, i));
  }
  for (size_t i = 0; i < text.size; i = std::max(i + 1, fields.start())) {
    const auto match = std::find_if(patterns.begin(), patterns.end(),
                                    [i](const Pattern& pattern) { return pattern.isAt(i); });
    if (match != patterns.end()) fields.cut(i, match->size());
  }
}

List* split(Invocation& call, const Sequence& text, Rest separators, bool keepsEmpties) {
  Fields fields(call.state, text, keepsEmpties);
  if (separators.empty()) {
    cutAtSpaces(fields, text);
  } else if (separators.size() == 1) {
    cutAtOne(fields, Pattern(text, separatorAt(call, separators, 0)));
  } else {
    cutAtAny(call, fields, text, separators);
  }
  return fields.finish();
}

List* splitInOrder(Invocation& call, Sequence& self, Rest separators) {
  State& state = call.state;
  List* fields = makeList(state);
  fields->resize(state, separators.size() + 1);
  size_t open = 0;  // the field that has begun, at start
  size_t start = 0;
  for (size_t i = 0; i < separators.size(); ++i) {
    const Pattern separator(self, convert<Sequence&>(call, i, separators[i]));
    const size_t index = separator.find(start);
    if (index == kNoMatch) continue;
    fields->items[open] = sliceLike(state, self, start, index);
    open = i + 1;
    start = index + separator.size();
  }
  if (self.size > 0 || separators.empty()) {
    fields->items[open] = sliceLike(state, self, std::min(start, self.size), self.size);
  }
  return fields;
}

// The place after the first match that is not before from.
size_t endOfMatch(const Pattern& pattern, size_t from = 0) {
  const size_t index = pattern.find(from);
  return index == kNoMatch ? kNoMatch : index + pattern.size();
}

List* slicesBetween(State& state, const Sequence& self, const Pattern& open, const Pattern& close) {
  List* slices = makeList(state);
  for (size_t from = 0;;) {
    const size_t start = endOfMatch(open, from);
    const size_t end = close.find(start);
    if (end == kNoMatch) return slices;
    slices->append(state, &sliceOf(state, self, start, end));
    from = std::max(end + close.size(), from + 1);
  }
}

List* itemsAsList(State& state, const Sequence& self) {
  List* items = makeList(state);
  items->reserve(state, self.size);
  if (formatOf(self).isNumeric()) {
    for (size_t i = 0; i < self.size; ++i) items->append(state, Value(self.at(i)));
    return items;
  }
  for (size_t i = 0, end = 0; i < self.size; i = end) {
    end = i + characterLength(self, i);
    items->append(state, &frozen(sliceOf(state, self, i, end)));
  }
  return items;
}

void defineSplitSlots(Proto& sequence) {
  sequence.define("split(separators...)",
                  "A List of the mutable fields between any of the separators, by default white "
                  "space. Only the last field is left out for being empty.",
                  [](Invocation& call, Sequence& self, Rest separators) {
                    return split(call, self, separators, true);
                  });
  sequence.define("splitNoEmpties(separators...)", "As split, without any empty field.",
                  [](Invocation& call, Sequence& self, Rest separators) {
                    return split(call, self, separators, false);
                  });
  sequence.define("orderedSplit(separators...)",
                  "A List of the fields from cutting once at each separator in turn. The field "
                  "after an absent separator is nil.",
                  [](Invocation& call, Sequence& self, Rest separators) {
                    return splitInOrder(call, self, separators);
                  });
  sequence.define("splitAt(index)", "A List of two symbols: the items before index, and the rest.",
                  kReadsText, [](State& state, Sequence& self, Index index) {
                    const size_t cut = clampedPosition(self, index);
                    const Value halves[] = {&frozen(sliceOf(state, self, 0, cut)),
                                            &frozen(sliceOf(state, self, cut, self.size))};
                    return makeList(state, halves);
                  });
  sequence.define(
      "whiteSpaceStrings", "A List of the separators that split uses by default.",
      [](State& state, Value /*self*/) { return itemsAsList(state, viewOf(kFieldSpaces)); });
  sequence.define("asList", "A List of the characters as symbols, or of a vector's Numbers.",
                  kReadsText,
                  [](State& state, Sequence& self) { return itemsAsList(state, self); });
}

}  // namespace

void defineSliceSlots(Proto& sequence) {
  sequence.define("exSlice(start, [end])",
                  "The items from start up to but without end, which is optional. Negative indexes "
                  "count from the end. A symbol gives a symbol.",
                  kReadsText,
                  [](State& state, Sequence& self, Index start, std::optional<Index> end) {
                    return sliceLike(state, self, clampedPosition(self, start),
                                     end ? clampedPosition(self, *end) : self.size);
                  });
  sequence.alias("exclusiveSlice", "exSlice");
  sequence.alias("slice", "exSlice");
  sequence.define("inSlice(first, [last])", "As exSlice, with the item at last included.",
                  kReadsText,
                  [](State& state, Sequence& self, Index first, std::optional<Index> last) {
                    return sliceLike(state, self, clampedPosition(self, first),
                                     last ? positionAfter(self, *last) : self.size);
                  });
  sequence.alias("inclusiveSlice", "inSlice");
  sequence.define("beforeSeq(marker)",
                  "What precedes the first marker; everything if it is absent.", kReadsText,
                  [](State& state, Sequence& self, Sequence& marker) {
                    const size_t end = std::min(Pattern(self, marker).find(), self.size);
                    return sliceLike(state, self, 0, end);
                  });
  sequence.define("afterSeq(marker)", "What follows the first marker; nil if it is absent.",
                  kReadsText, [](State& state, Sequence& self, Sequence& marker) {
                    const size_t start = endOfMatch(Pattern(self, marker));
                    return start == kNoMatch ? nullptr : sliceLike(state, self, start, self.size);
                  });
  sequence.define(
      "betweenSeq(open, close)",
      "A mutable copy of what lies between the first open and the next close, or nil. "
      "A nil marker stands for the start or the end.",
      kReadsText, [](State& state, Sequence& self, Sequence* open, Sequence* close) -> Sequence* {
        const size_t start = open != nullptr ? endOfMatch(Pattern(self, *open)) : 0;
        const size_t end = close != nullptr ? Pattern(self, *close).find(start) : self.size;
        if (start == kNoMatch || end == kNoMatch) return nullptr;
        return &sliceOf(state, self, start, end);
      });
  sequence.alias("between", "betweenSeq");
  sequence.define("slicesBetween(open, close)", "A List of all parts between open and close.",
                  [](State& state, Sequence& self, Sequence& open, Sequence& close) {
                    return slicesBetween(state, self, Pattern(self, open), Pattern(self, close));
                  });
  defineSplitSlots(sequence);
}

}  // namespace io
