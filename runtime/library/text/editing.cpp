// Changing a mutable Sequence by position.
#include "runtime/library/text/pieces.h"
#include "runtime/library/text/slots.h"

namespace io {
namespace {

void appendNumbers(Invocation& call, Sequence& self, Rest numbers) {
  if (numbers.empty()) failAssertion("requires at least one argument");
  // A bad argument leaves the sequence as it was.
  for (size_t i = 0; i < numbers.size(); ++i) convert<double>(call, i, numbers[i]);
  const size_t needed = (self.size + numbers.size()) * sizeOf(self.itemType);
  if (needed > self.capacity) self.reserveBytes(needed);
  for (size_t i = 0; i < numbers.size(); ++i) {
    const auto number = convert<double>(call, i, numbers[i]);
    self.put(self.size++, number);
  }
}

std::optional<double> removeItem(Sequence& self, int64_t index) {
  const size_t place = index < 0 ? index + self.size : index;
  if (place >= self.size) return {};
  const double item = self.at(place);
  removeItems(self, place, place + 1);
  return item;
}

void reverseCharacters(Sequence& self) {
  const size_t width = sizeOf(self.itemType);
  // Each character is reversed by itself first, so that reversing all bytes restores it.
  if (width > 1 || formatOf(self).isUtf8()) {
    for (size_t i = 0, end = 0; i < self.size; i = end) {
      end = i + characterLength(self, i);
      std::reverse(self.data + i * width, self.data + end * width);
    }
  }
  std::reverse(self.data, self.data + self.sizeInBytes());
}

// From first on, keeps and drops runs of items in turn. Those before first are dropped too.
void thinOut(Sequence& self, size_t first, size_t keep, size_t drop) {
  const size_t width = sizeOf(self.itemType);
  size_t kept = 0;
  for (size_t i = first; i < self.size; i += keep + drop) {
    const size_t count = std::min(keep, self.size - i);
    std::memmove(self.data + kept * width, self.data + i * width, count * width);
    kept += count;
  }
  self.size = kept;
}

void duplicateItems(Sequence& self) {
  const size_t width = sizeOf(self.itemType);
  self.resize(self.size * 2);
  for (size_t i = self.size; i-- > 1;) {
    std::memcpy(self.data + i * width, self.data + i / 2 * width, width);
  }
}

void defineRemovalSlots(Proto& sequence) {
  sequence.define("empty", "Removes all items. Returns self.", kWritesSequences,
                  [](Mutable self) { self->size = 0; });
  sequence.define("removeAt(index)",
                  "Removes the item and returns it, or nil. A negative index counts from the end.",
                  kWritesSequences,
                  [](Mutable self, Index index) { return removeItem(*self, index); });
  sequence.define("removeSlice(first, last)",
                  "Removes the items from first to last, both included. Returns self.",
                  kWritesSequences, [](Mutable self, Index first, Index last) {
                    removeItems(*self, clampedPosition(*self, first), positionAfter(*self, last));
                  });
  sequence.define("removeLast", "Removes the last item, if there is one. Returns self.",
                  kWritesSequences, [](Mutable self) { self->size = clampedPosition(*self, -1); });
  sequence.define("removeOddIndexes", "Keeps the items at 0, 2, 4 and so on. Returns self.",
                  [](Mutable self) { thinOut(*self, 0, 1, 1); });
  sequence.define("removeEvenIndexes", "Keeps the items at 1, 3, 5 and so on. Returns self.",
                  [](Mutable self) { thinOut(*self, 1, 1, 1); });
  sequence.define("leaveThenRemove(keep, drop)",
                  "Keeps so many items and drops so many, in turn, to the end. Returns self.",
                  [](Mutable self, Index keep, Index drop) {
                    if (keep == 0 && drop == 0) failAssertion("both arguments cannot be 0");
                    thinOut(*self, 0, notNegative(keep, "count"), notNegative(drop, "count"));
                  });
}

}  // namespace

void defineEditSlots(Proto& sequence) {
  sequence
      .define("atPut(index, number)",
              "Stores number as an item, growing with zeros to reach index. Returns self.",
              kWritesSequences | kAllocates | kRaises,
              [](Mutable self, Index index, double number) {
                if (static_cast<size_t>(index) >= self->size) {
                  self->resize(checkedSize(notNegative(index, "index") + 1));
                }
                self->put(index, number);
              })
      .inlinedAs("SequenceAtPut");
  sequence
      .define(
          "append(numbers...)", "Adds the Numbers as items at the end. Returns self.",
          [](Invocation& call, Mutable self, Rest numbers) { appendNumbers(call, *self, numbers); })
      .fastPath(kWritesSequences | kAllocates | kRaises, [](Mutable self, Rest numbers) {
        if (numbers.size() != 1 || !numbers[0].isNumber()) return Value();
        self->reserveBytes((self->size + 1) * sizeOf(self->itemType));
        self->put(self->size++, numbers[0].number());
        return Value(&*self);
      });
  sequence.define("copy(other)", "Takes the items, item type and encoding of other. Returns self.",
                  [](Mutable self, Sequence& other) { assignItems(*self, other); });
  sequence.define("setSize(size)", "Cuts to size, or grows with zeros. Returns self.",
                  kWritesSequences | kAllocates | kRaises, [](Mutable self, Index size) {
                    self->resize(checkedSize(notNegative(size, "size")));
                  });
  sequence.define(
      "preallocateToSize(size)",
      "Reserves room for size items, without changing any. Returns self.",
      [](Mutable self, Index size) {
        self->reserveBytes(checkedSize(notNegative(size, "size"), sizeOf(self->itemType)));
      });
  sequence.define("reverseInPlace", "Reverses the order of the characters. Returns self.",
                  [](Mutable self) { reverseCharacters(*self); });
  sequence.define("reverse", "A mutable copy in reverse order.", kReadsText,
                  [](State& state, Sequence& self) {
                    Sequence& copy = copyOf(state, self);
                    reverseCharacters(copy);
                    return &copy;
                  });
  sequence.define("duplicateIndexes", "Puts a copy of each item after it. Returns self.",
                  [](Mutable self) { duplicateItems(*self); });
  defineRemovalSlots(sequence);
}

}  // namespace io
