#include "runtime/library/text/pieces.h"

#include "runtime/eval/primitive.h"

namespace io {
namespace {

// Replaces the contents by the parts, none of which lies in self.
void assignParts(Sequence& self, Format format, std::initializer_list<std::string_view> parts) {
  size_t total = 0;
  for (const std::string_view part : parts) total += part.size();
  self.reserveBytes(total);
  char* to = self.data;
  for (const std::string_view part : parts) {
    copyBytes(to, part);
    to += part.size();
  }
  self.itemType = format.type;
  self.encoding = format.encoding;
  self.size = format.itemsIn(total);
}

}  // namespace

size_t notNegative(int64_t number, std::string_view what) {
  if (number < 0) fail({what, " must not be negative"});
  return number;
}

size_t checkedSize(size_t count, size_t each) {
  constexpr size_t kLimit = size_t{1} << 40;
  size_t size = 0;
  if (__builtin_mul_overflow(count, each, &size) || size > kLimit) fail("Sequence is too large");
  return size;
}

void assignItems(Sequence& self, const Sequence& source) {
  if (&self != &source) assignParts(self, formatOf(source), {source.bytes()});
}

void widenFor(Sequence& self, const Sequence& addition) {
  const Format format = formatWith(formatOf(self), addition);
  if (format.type == self.itemType) {
    self.encoding = format.encoding;
  } else {
    const Text bytes(bytesAs(self, format));
    assignParts(self, format, {bytes});
  }
}

void replaceItems(Sequence& self, size_t start, size_t end, const Sequence& source) {
  const Format format = formatWith(formatOf(self), source);
  const size_t width = format.width();
  std::string_view bytes = bytesAs(source, format);
  if (width != sizeOf(self.itemType)) {
    // Decoding may move the positions, so each side is converted by itself.
    return assignParts(self, format,
                       {bytesAs(viewOf(self, 0, start), format), bytes,
                        bytesAs(viewOf(self, end, self.size), format)});
  }
  Text ownCopy;
  if (source.data == self.data) bytes = ownCopy.assign(bytes);
  const size_t tail = (self.size - end) * width;
  const size_t total = start * width + bytes.size() + tail;
  self.reserveBytes(total);
  if (tail > 0) std::memmove(self.data + total - tail, self.data + end * width, tail);
  copyBytes(self.data + start * width, bytes);
  self.itemType = format.type;
  self.encoding = format.encoding;
  self.size = format.itemsIn(total);
}

void removeItems(Sequence& self, size_t start, size_t end) {
  if (start >= end) return;
  const size_t width = sizeOf(self.itemType);
  std::memmove(self.data + start * width, self.data + end * width, (self.size - end) * width);
  self.size -= end - start;
}

bool findsBuiltInAsString(State& state, Value value) {
  const auto* primitive = lookup(state, value, state.names.asString).value.as<Primitive>();
  return primitive != nullptr && primitive->name == state.names.asString;
}

TextOf::TextOf(State& state, Value value) {
  const auto* sequence = value.as<Sequence>();
  if (!hasBuiltInText(state, value)) {
    text_ = &asString(state, value);
  } else if (sequence != nullptr) {
    text_ = sequence;
  } else {
    view_ = viewOf(digits_.emplace(value.number()).view());
  }
}

}  // namespace io
