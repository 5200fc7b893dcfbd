// Making longer sequences: concatenation, insertion, repetition and padding.
#include "runtime/library/text/pieces.h"
#include "runtime/library/text/slots.h"

namespace io {
namespace {

// `text = text .. more` in a loop would copy the whole text each time. So a long result gets spare
// room, and the next result takes over the storage and writes only its addition there. The earlier
// symbol keeps its size, and so its contents; giving up its capacity makes it the only heir.
constexpr size_t kShortestGrowing = 64;

Sequence& extendSymbol(State& state, Sequence& left, std::string_view addition) {
  const size_t used = left.sizeInBytes();
  const size_t total = used + addition.size();
  Sequence& result = *allocate<Sequence>(state, state.shapes.sequence);
  if (total <= left.capacity && !left.isInterned) {
    result.data = left.data;
    result.capacity = std::exchange(left.capacity, used);
  } else {
    result.reserveBytes(total + used / 2);
    copyBytes(result.data, left.bytes());
  }
  copyBytes(result.data + used, addition);
  result.itemType = left.itemType;
  result.encoding = left.encoding;
  result.size = formatOf(left).itemsIn(total);
  return frozen(result);
}

// The addition has this format already.
[[gnu::always_inline]] inline Sequence& joinAs(State& state, Format format, Sequence& left,
                                               std::string_view addition) {
  if (left.size >= kShortestGrowing && left.isImmutable && format == formatOf(left)) {
    return extendSymbol(state, left, addition);
  }
  const std::string_view start = bytesAs(left, format);
  const size_t count = format.itemsIn(start.size() + addition.size());
  Sequence& result = *makeSequence(state, format.type, format.encoding, count);
  copyBytes(result.data, start);
  copyBytes(result.data + start.size(), addition);
  return frozen(result);
}

[[gnu::noinline]] Sequence& joinMixed(State& state, Sequence& left, const Sequence& right) {
  if (formatOf(right).isNumeric()) return joinMixed(state, left, viewOf(right.utf8()));
  if (formatOf(left).isNumeric()) return joinMixed(state, *makeText(state, left.utf8()), right);
  const Format format = formatWith(formatOf(left), right);
  return joinAs(state, format, left, bytesAs(right, format));
}

Sequence& concatenate(State& state, Sequence& left, const Sequence& right) {
  if (formatOf(left) != kAsciiFormat || formatOf(right) != kAsciiFormat) {
    return joinMixed(state, left, right);
  }
  return joinAs(state, kAsciiFormat, left, {right.data, right.size});
}

// Text takes a vector as it prints, but packed bytes as they are.
void insertText(Sequence& self, size_t index, const Sequence& text) {
  if (formatOf(text).isNumeric() && sizeOf(text.itemType) > 1 && !formatOf(self).isNumeric()) {
    insertText(self, index, viewOf(text.utf8()));
  } else if (index >= self.size) {
    appendItems(self, text);
  } else {
    replaceItems(self, index, index, text);
  }
}

void appendAscii(Sequence& self, const Sequence& text) {
  const std::string_view bytes(text.data, text.size);
  if (self.size + bytes.size() > self.capacity) self.reserveBytes(self.size + bytes.size());
  copyBytes(self.data + self.size, bytes);
  self.size += bytes.size();
}

void appendTexts(State& state, Sequence& self, Rest values) {
  if (values.empty()) failAssertion("requires at least one argument");
  for (const Value value : values) {
    const auto* text = value.as<Sequence>();
    if (text != nullptr && formatOf(*text) == kAsciiFormat && formatOf(self) == kAsciiFormat &&
        hasBuiltInText(state, value)) {
      appendAscii(self, *text);
    } else {
      insertText(self, SIZE_MAX, *TextOf(state, value));
    }
  }
}

// The pattern over and over, cut to count items. It is not empty unless count is 0.
Sequence& cycled(State& state, const Sequence& pattern, size_t count) {
  Sequence& result = *makeSequence(state, pattern.itemType, pattern.encoding, checkedSize(count));
  const size_t total = result.sizeInBytes();
  copyBytes(result.data, pattern.bytes().substr(0, total));
  for (size_t done = pattern.sizeInBytes(); done < total; done *= 2) {
    copyBytes(result.data + done, {result.data, std::min(done, total - done)});
  }
  return result;
}

size_t shortfall(const Sequence& self, int64_t width) {
  return std::max<int64_t>(width - static_cast<int64_t>(self.size), 0);
}

Sequence& addPadding(State& state, Sequence& self, size_t before, size_t after, Sequence* pad) {
  Sequence pattern = pad != nullptr && pad->size > 0 ? *pad : viewOf(" ");
  // Cutting utf8 by items could split a character.
  if (formatOf(pattern).isUtf8()) pattern = *makeText(state, pattern.bytes());
  if (before > 0) replaceItems(self, 0, 0, cycled(state, pattern, before));
  if (after > 0) appendItems(self, cycled(state, pattern, after));
  return self;
}

void insertEvery(State& state, Sequence& self, const Sequence& separator, int64_t interval) {
  if (interval <= 0) failAssertion("aNumber must be > 0");
  const size_t step = interval;
  if (step > self.size) failAssertion("aNumber out of sequence bounds");
  Sequence& result = sliceOf(state, self, 0, 0);
  size_t start = 0;
  for (; start + step <= self.size; start += step) {
    appendItems(result, viewOf(self, start, start + step));
    appendItems(result, separator);
  }
  appendItems(result, viewOf(self, start, self.size));
  assignItems(self, result);
}

void defineAlignSlots(Proto& sequence) {
  sequence.define("alignLeftInPlace(width, [pad])",
                  "Appends pad, by default a space, until the size is width. Returns self.",
                  [](State& state, Mutable self, Index width, Sequence* pad) {
                    addPadding(state, *self, 0, shortfall(*self, width), pad);
                  });
  sequence.define("alignLeft(width, [pad])",
                  "A mutable copy, filled up to width on the right with pad, by default a space.",
                  kReadsText | kRaises,
                  [](State& state, Sequence& self, Index width, Sequence* pad) {
                    return &addPadding(state, copyOf(state, self), 0, shortfall(self, width), pad);
                  });
  sequence.define("alignRight(width, [pad])", "As alignLeft, filling on the left.",
                  kReadsText | kRaises,
                  [](State& state, Sequence& self, Index width, Sequence* pad) {
                    return &addPadding(state, copyOf(state, self), shortfall(self, width), 0, pad);
                  });
  sequence.define("alignCenter(width, [pad])",
                  "As alignLeft, filling both sides. An odd item goes to the right.",
                  [](State& state, Sequence& self, Index width, Sequence* pad) {
                    const size_t room = shortfall(self, width);
                    return &addPadding(state, copyOf(state, self), room / 2, room - room / 2, pad);
                  });
}

}  // namespace

void defineJoinSlots(Proto& sequence) {
  sequence
      .define("..(value)", "A symbol of this text followed by the asString of value.",
              [](State& state, Sequence& self, Value value) {
                const auto* text = value.as<Sequence>();
                if (text != nullptr && !state.names.asString->isRedefined) {
                  return &concatenate(state, self, *text);
                }
                return &concatenate(state, self, *TextOf(state, value));
              })
      .fastPath(kReadsText | kReadsSlots | kRaises, [](State& state, Sequence& self, Value value) {
        if (!hasBuiltInText(state, value)) return Value();
        const auto* text = value.as<Sequence>();
        return Value(&concatenate(state, self, text != nullptr ? *text : *TextOf(state, value)));
      });
  sequence.define("cloneAppendSeq(value)", "As `..`, for a Sequence or a Number only.",
                  [](Invocation& call, Sequence& self, Resolved value) {
                    if (!value.isNumber()) {
                      return &concatenate(call.state, self, convert<Sequence&>(call, 0, value));
                    }
                    return &concatenate(call.state, self,
                                        viewOf(NumberText(value.number()).view()));
                  });
  sequence.define("with(parts...)", "A copy followed by the Sequences. A symbol gives a symbol.",
                  [](Invocation& call, Sequence& self, Rest parts) {
                    Sequence& result = copyOf(call.state, self);
                    for (size_t i = 0; i < parts.size(); ++i) {
                      insertText(result, SIZE_MAX, convert<Sequence&>(call, i, parts[i]));
                    }
                    return &frozenLike(self, result);
                  });
  sequence.define("repeated(count)", "A mutable Sequence of count copies.", kReadsText | kRaises,
                  [](State& state, Sequence& self, Index count) {
                    return &cycled(state, self,
                                   checkedSize(std::max<int64_t>(count, 0), self.size));
                  });
  sequence
      .define("appendSeq(values...)", "Adds each value's asString at the end. Returns self.",
              [](State& state, Mutable self, Rest values) { appendTexts(state, *self, values); })
      .fastPath(kWritesSequences | kReadsSlots | kAllocates | kRaises,
                [](State& state, Mutable self, Rest values) {
                  if (values.empty() || !std::ranges::all_of(values, [&](Value each) {
                        return hasBuiltInText(state, each);
                      }))
                    return Value();
                  const size_t size = self->size;
                  try {
                    appendTexts(state, *self, values);
                  } catch (...) {
                    self->size = size;
                    throw;
                  }
                  return Value(&*self);
                });
  sequence.define("prependSeq(values...)",
                  "Adds the values' asString at the start, in the order given. Returns self.",
                  [](State& state, Mutable self, Rest values) {
                    Sequence& prefix = sliceOf(state, *self, 0, 0);
                    if (!values.empty()) appendTexts(state, prefix, values);
                    insertText(*self, 0, prefix);
                  });
  sequence.define("atInsertSeq(index, value)",
                  "Inserts the asString of value before index, which may be size. Returns self.",
                  [](State& state, Mutable self, Index index, Value value) {
                    const TextOf text(state, value);
                    if (static_cast<size_t>(index) > self->size) {
                      failAssertion("insert index out of sequence bounds");
                    }
                    insertText(*self, index, *text);
                  });
  sequence.define("insertSeqEvery(separator, count)",
                  "Inserts separator after each full group of count items. Returns self.",
                  [](State& state, Mutable self, Value separator, Index count) {
                    insertEvery(state, *self, *TextOf(state, separator), count);
                  });
  sequence.defineMethod("writeToStream(buffer)", "Appends this text to buffer.",
                        "buffer appendSeq(self)");
  defineAlignSlots(sequence);
}

}  // namespace io
