// Upper and lower case, and counting in letters.
#include <utf8proc.h>

#include "runtime/core/list.h"
#include "runtime/core/map.h"
#include "runtime/library/text/pattern.h"
#include "runtime/library/text/pieces.h"
#include "runtime/library/text/slots.h"

namespace io {
namespace {

enum class Case : uint8_t { Lower, Upper };

uint32_t inCase(uint32_t code, Case wanted) {
  constexpr uint32_t kSharpS = 0xDF;  // has no simple upper case, though utf8proc gives it one
  if (code > 0x10FFFF || code == kSharpS) return code;
  return wanted == Case::Upper ? utf8proc_toupper(code) : utf8proc_tolower(code);
}

// Eight bytes at a time. Those above 127 may be parts of anything, so they stay.
void copyBytesInCase(char* to, const char* from, size_t count, Case wanted) {
  const uint8_t first = wanted == Case::Upper ? 'a' : 'A';
  constexpr uint64_t kEach = 0x0101010101010101;
  size_t i = 0;
  for (uint64_t word = 0; i + sizeof word <= count; i += sizeof word) {
    std::memcpy(&word, from + i, sizeof word);
    const uint64_t low = word & (0x7F * kEach);
    const uint64_t fromFirst = low + (0x80 - first) * kEach;
    const uint64_t pastLast = low + (0x80 - first - 26) * kEach;
    word ^= (fromFirst & ~pastLast & ~word & (0x80 * kEach)) >> 2;
    std::memcpy(to + i, &word, sizeof word);
  }
  for (; i < count; ++i) to[i] = from[i] ^ (static_cast<uint8_t>(from[i] - first) < 26 ? 0x20 : 0);
}

bool isPlainBytes(const Sequence& text) {
  return sizeOf(text.itemType) == 1 && text.encoding != Encoding::Utf8;
}

// Changes the first count characters.
void setCase(Sequence& self, Case wanted, size_t count = SIZE_MAX) {
  if (isPlainBytes(self)) {
    copyBytesInCase(self.data, self.data, std::min(count, self.size), wanted);
  } else if (formatOf(self).isUtf8()) {
    Characters characters = charactersOf(self);
    count = std::min(count, characters.size());
    for (size_t i = 0; i < count; ++i) characters[i] = inCase(characters[i], wanted);
    assignCharacters(self, characters);
  } else {
    for (size_t i = 0; i < std::min(count, self.size); ++i) {
      const uint32_t code = codeAt(self, i);
      if (const uint32_t changed = inCase(code, wanted); changed != code) self.put(i, changed);
    }
  }
}

Sequence& copyInCase(State& state, const Sequence& source, Case wanted) {
  if (isPlainBytes(source)) {
    Sequence& copy = *makeSequence(state, source.itemType, source.encoding, source.size);
    copyBytesInCase(copy.data, source.data, source.size, wanted);
    return frozen(copy);
  }
  Sequence& copy = copyOf(state, source);
  setCase(copy, wanted);
  return frozen(copy);
}

// Upper case first, because some letters have two lower-case forms.
Sequence& caseless(State& state, const Sequence& source) {
  Sequence& copy = copyOf(state, source);
  setCase(copy, Case::Upper);
  setCase(copy, Case::Lower);
  return copy;
}

bool isInCase(State& state, const Sequence& self, Case wanted) {
  return copyInCase(state, self, wanted).bytes() == self.bytes();
}

// The characters that one place of an odometer runs through.
struct Wheel {
  std::string_view name;
  uint32_t first;
  uint32_t size;
  uint32_t newPlace;  // the offset at which a place that is added on the left starts
};
constexpr Wheel kWheels[] = {{"lowercaseSequence", 'a', 26, 0},
                             {"uppercaseSequence", 'A', 26, 0},
                             {"digitSequence", '0', 10, 1}};

// Turns the wheel from this offset, leaving the carry in steps.
uint32_t turn(const Wheel& wheel, uint32_t offset, uint64_t& steps) {
  const uint64_t total = offset + steps;
  steps = total / wheel.size;
  return wheel.first + total % wheel.size;
}

void countOn(Characters& characters, uint64_t steps) {
  const Wheel* leftmost = nullptr;
  size_t place = 0;
  for (size_t i = characters.size(); i-- > 0 && steps > 0;) {
    for (const Wheel& wheel : kWheels) {
      const uint32_t offset = characters[i] - wheel.first;
      if (offset >= wheel.size) continue;
      characters[i] = turn(wheel, offset, steps);
      leftmost = &wheel;
      place = i;
    }
  }
  while (leftmost != nullptr && steps-- > 0) {
    characters.insert(characters.begin() + place, turn(*leftmost, leftmost->newPlace, steps));
  }
}

void defineOdometerSlots(Proto& sequence) {
  sequence.define("sequenceSets",
                  "A Map of the Lists of character codes that nextInSequence counts through.",
                  [](State& state, Value /*self*/) {
                    Map* sets = makeMap(state);
                    for (const Wheel& wheel : kWheels) {
                      List* codes = makeList(state);
                      for (uint32_t i = 0; i < wheel.size; ++i) {
                        codes->append(state, Value(wheel.first + i));
                      }
                      sets->put(state, *makeText(state, wheel.name), codes);
                    }
                    return sets;
                  });
  sequence.define("nextInSequence([steps])",
                  "The symbol that follows when letters and digits turn like an odometer, by 1 or "
                  "by steps: \"az\" gives \"ba\".",
                  [](State& state, Sequence& self, std::optional<Index> steps) {
                    Characters characters = charactersOf(self);
                    countOn(characters, steps ? std::max<int64_t>(*steps, 0) : 1);
                    return &frozen(sequenceOf(state, characters, formatOf(self)));
                  });
}

}  // namespace

void defineLetterSlots(Proto& sequence) {
  sequence.define(
      "asUppercase", "A symbol in upper case.", kReadsText,
      [](State& state, Sequence& self) { return &copyInCase(state, self, Case::Upper); });
  sequence.define(
      "asLowercase", "A symbol in lower case.", kReadsText,
      [](State& state, Sequence& self) { return &copyInCase(state, self, Case::Lower); });
  sequence.define("asCapitalized",
                  "A copy whose first character is in upper case. A symbol gives a symbol.",
                  kReadsText, [](State& state, Sequence& self) {
                    Sequence& copy = copyOf(state, self);
                    setCase(copy, Case::Upper, 1);
                    return &frozenLike(self, copy);
                  });
  sequence.define("uppercase", "Changes all letters to upper case. Returns self.",
                  [](Mutable self) { setCase(*self, Case::Upper); });
  sequence.define("lowercase", "Changes all letters to lower case. Returns self.",
                  [](Mutable self) { setCase(*self, Case::Lower); });
  sequence.define("capitalize", "Changes the first character to upper case. Returns self.",
                  [](Mutable self) { setCase(*self, Case::Upper, 1); });
  sequence.alias("makeFirstCharacterUppercase", "capitalize");
  sequence.define("makeFirstCharacterLowercase",
                  "Changes the first character to lower case. Returns self.",
                  [](Mutable self) { setCase(*self, Case::Lower, 1); });
  sequence.define("isUppercase", "Whether no letter is in lower case.", kReadsText,
                  [](State& state, Sequence& self) { return isInCase(state, self, Case::Upper); });
  sequence.define("isLowercase", "Whether no letter is in upper case.", kReadsText,
                  [](State& state, Sequence& self) { return isInCase(state, self, Case::Lower); });
  sequence.define("isEqualAnyCase(other)", "Whether it equals other, ignoring case.", kReadsText,
                  [](State& state, Sequence& self, Sequence& other) {
                    return equalSequences(caseless(state, self), caseless(state, other));
                  });
  sequence.define("containsAnyCaseSeq(part)", "Whether part occurs, ignoring case.",
                  [](State& state, Sequence& self, Sequence& part) {
                    return Pattern(caseless(state, self), caseless(state, part)).find() != kNoMatch;
                  });
  defineOdometerSlots(sequence);
}

}  // namespace io
