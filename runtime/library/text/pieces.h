// Cutting sequences into pieces and putting pieces together, in any format.
#pragma once

#include <algorithm>
#include <cstring>
#include <optional>

#include "runtime/core/number_text.h"
#include "runtime/library/text/formats.h"

namespace io {

// memcpy, without the call for a short word. The source may be null if it is empty.
inline void copyBytes(char* to, std::string_view from) {
  const size_t size = from.size();
  if (size > 16) {
    std::memcpy(to, from.data(), size);
  } else if (size >= 8) {
    std::memcpy(to, from.data(), 8);
    std::memcpy(to + size - 8, from.data() + size - 8, 8);
  } else if (size >= 4) {
    std::memcpy(to, from.data(), 4);
    std::memcpy(to + size - 4, from.data() + size - 4, 4);
  } else if (size > 0) {
    to[0] = from[0];
    to[size / 2] = from[size / 2];
    to[size - 1] = from[size - 1];
  }
}

// These answer a new mutable sequence.
inline Sequence& sliceOf(State& state, const Sequence& source, size_t start, size_t end) {
  Sequence& slice = *makeSequence(state, source.itemType, source.encoding, end - start);
  const size_t width = sizeOf(source.itemType);
  copyBytes(slice.data, {source.data + start * width, (end - start) * width});
  return slice;
}
inline Sequence& copyOf(State& state, const Sequence& source) {
  return sliceOf(state, source, 0, source.size);
}
inline Sequence& sequenceOf(State& state, std::span<const uint32_t> characters, Format format) {
  return copyOf(state, viewOf(encode(characters, format), format));
}

// These finish a sequence that nobody else has seen yet.
inline Sequence& frozen(Sequence& fresh) {
  fresh.isImmutable = true;
  return fresh;
}
inline Sequence& frozenLike(const Sequence& model, Sequence& fresh) {
  fresh.isImmutable = model.isImmutable;
  return fresh;
}

// A place between items: a negative one counts from the end, and all are clamped.
inline size_t clampedPosition(const Sequence& sequence, int64_t position) {
  const auto size = static_cast<int64_t>(sequence.size);
  return std::clamp<int64_t>(position < 0 ? position + size : position, 0, size);
}
// The place after the item at index, likewise.
inline size_t positionAfter(const Sequence& sequence, int64_t index) {
  return std::min(clampedPosition(sequence, index) + 1, sequence.size);
}

// Fails if the number is negative; what names it in the error.
size_t notNegative(int64_t number, std::string_view what);
// count * each, failing where no memory could hold that many items.
size_t checkedSize(size_t count, size_t each = 1);

// These change a mutable sequence, widening it as needed. The source may be the sequence itself.
void assignItems(Sequence& self, const Sequence& source);
void widenFor(Sequence& self, const Sequence& addition);
void replaceItems(Sequence& self, size_t start, size_t end, const Sequence& source);
void removeItems(Sequence& self, size_t start, size_t end);
inline void appendItems(Sequence& self, const Sequence& source) {
  if (formatOf(self) != formatOf(source)) return replaceItems(self, self.size, self.size, source);
  const std::string_view bytes = source.bytes();
  const size_t used = self.sizeInBytes();
  if (used + bytes.size() > self.capacity) self.reserveBytes(used + bytes.size());
  copyBytes(self.data + used, bytes);
  self.size += source.size;
}
// Keeps the format of self, which can hold them.
inline void assignCharacters(Sequence& self, std::span<const uint32_t> characters) {
  assignItems(self, viewOf(encode(characters, formatOf(self)), formatOf(self)));
}

bool findsBuiltInAsString(State& state, Value value);
// Whether it is a Number or Sequence whose asString is the builtin one.
inline bool hasBuiltInText(State& state, Value value) {
  return (value.isNumber() || value.as<Sequence>() != nullptr) &&
         (!state.names.asString->isRedefined || findsBuiltInAsString(state, value));
}

// A value's asString. Neither sends nor allocates for a plain Number or Sequence.
class TextOf {
public:
  TextOf(State& state, Value value);
  TextOf(const TextOf&) = delete;
  TextOf& operator=(const TextOf&) = delete;

  const Sequence& operator*() const { return *text_; }

private:
  std::optional<NumberText> digits_;
  Sequence view_;
  const Sequence* text_ = &view_;
};

}  // namespace io
