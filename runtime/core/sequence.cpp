#include "runtime/core/sequence.h"

#include <algorithm>
#include <cassert>
#include <charconv>
#include <cmath>

#include "runtime/core/failure.h"
#include "runtime/core/hashing.h"
#include "runtime/core/utf8.h"

namespace io {
namespace {

constexpr size_t kMostBytes = size_t{1} << 40;

size_t bytesFor(size_t count, ItemType type) {
  const size_t bytes = count * sizeOf(type);
  if (count > kMostBytes || bytes > kMostBytes) fail("Sequence is too large");
  return bytes;
}

[[gnu::noinline]] char* allocateItems(size_t bytes) {
  return bytes < Sequence::kAlignment ? gcArray<char>(bytes) : allocateAligned(bytes);
}

// Reads the items of a sequence, or the characters that its bytes spell in UTF-8.
class Reader {
public:
  // Bytes from a file are not labelled utf8, so any that are valid as that may be taken for it.
  Reader(const Sequence& sequence, bool guessesUtf8)
      : sequence_(sequence),
        decodes_((sequence.encoding == Encoding::Utf8 && sequence.isByteText()) ||
                 (guessesUtf8 && sequence.itemType == ItemType::UInt8 &&
                  isValidUtf8(sequence.bytes()))) {}

  [[nodiscard]] bool isDone() const { return index_ >= sequence_.size; }

  double take() {
    if (!decodes_) return sequence_.at(index_++);
    const Utf8Character character = firstCharacter(sequence_.bytes().substr(index_));
    index_ += character.length;
    return character.code;
  }

private:
  const Sequence& sequence_;
  bool decodes_;
  size_t index_ = 0;
};

bool isPlainBytes(const Sequence& sequence) {
  return sequence.itemType == ItemType::UInt8 && sequence.encoding != Encoding::Utf8;
}

template <class Item>
void appendPrinted(Text& text, Item item) {
  char digits[330];
  if constexpr (std::is_floating_point_v<Item>) {
    const double number = std::isnan(item) ? std::abs(item) : item;
    text.append(digits,
                std::to_chars(digits, std::end(digits), number, std::chars_format::fixed, 6).ptr);
  } else {
    text.append(digits, std::to_chars(digits, std::end(digits), item).ptr);
  }
}

std::string_view printedNumbers(const Sequence& numbers) {
  Text& text = *gcNew<Text>();
  for (size_t index = 0; index < numbers.size; ++index) {
    if (index > 0) text += ", ";
    withItemType(numbers.itemType,
                 [&]<class Item>(Item) { appendPrinted(text, numbers.items<Item>()[index]); });
  }
  return text;
}

std::string_view encodedText(const Sequence& text) {
  const bool isUcs2 = text.itemType == ItemType::UInt16;
  char* const start = gcArray<char>(text.size * (isUcs2 ? 3 : 4));
  char* end = start;
  for (size_t index = 0; index < text.size; ++index) {
    end =
        writeCharacter(end, isUcs2 ? text.items<uint16_t>()[index] : wrapToInteger(text.at(index)));
  }
  return {start, end};
}

constexpr uint64_t kHighBits = 0x8080808080808080;

// The last load overlaps the one before, so that the rest needs no loop of its own.
[[gnu::always_inline]] inline bool isLongAscii(const char* bytes, size_t size) {
  assert(size > ShortKey::kLongest);
  using Words [[gnu::vector_size(16)]] = uint64_t;
  const auto wordsAt = [](const char* place) {
    Words words;
    std::memcpy(&words, place, sizeof words);
    return words;
  };
  const char* last = bytes + size - sizeof(Words);
  Words all = wordsAt(last);
  for (; bytes < last; bytes += sizeof(Words)) all |= wordsAt(bytes);
  return ((all[0] | all[1]) & kHighBits) == 0;
}

// Hashes the one form that all equal sequences share, in which write() puts each character or
// number in up to `width` bytes. ASCII bytes are in that form already.
template <class Write, class Hash>
uint64_t hashItems(const Sequence& sequence, size_t width, Write write, Hash hash) {
  char nearby[512];
  const size_t room = sequence.size * width;
  char* const start = room <= sizeof nearby ? nearby : gcArray<char>(room);
  char* end = start;
  for (Reader reader(sequence, true); !reader.isDone();) end = write(end, reader.take());
  return hash({start, end});
}

// A character as UTF-8, and any other number whole, so that different vectors hash differently.
char* writeExactly(char* to, double item) {
  if (item >= 0 && item <= 0x10FFFF && item == static_cast<int32_t>(item)) {
    return writeCharacter(to, static_cast<int32_t>(item));
  }
  if (std::isnan(item)) item = NAN;
  *to++ = '\xFF';
  std::memcpy(to, &item, sizeof item);
  return to + sizeof item;
}

uint32_t keepHash(const Sequence& sequence, uint64_t hash) {
  if (sequence.isImmutable) sequence.cachedHash = static_cast<uint32_t>(hash);
  return static_cast<uint32_t>(hash);
}

// These three are not inlined, so that the paths before them need save no registers.
[[gnu::noinline]] uint32_t hashOfItems(const Sequence& sequence) {
  const bool isAllCharacters =
      sequence.itemType == ItemType::UInt8 || sequence.itemType == ItemType::UInt16;
  return keepHash(sequence,
                  hashItems(sequence, isAllCharacters ? 3 : 1 + sizeof(double), writeExactly,
                            [](std::string_view bytes) { return hashBytes(bytes); }));
}

[[gnu::noinline]] uint32_t hashOfLongBytes(const Sequence& sequence) {
  if (!isLongAscii(sequence.data, sequence.size)) return hashOfItems(sequence);
  return keepHash(sequence, hashBytes({sequence.data, sequence.size}));
}

// Within these sizes, what is left of XXH3 is a few multiplications.
constexpr size_t kLongestMediumKey = 64;
[[gnu::noinline, gnu::flatten]] uint32_t hashOfMediumBytes(const Sequence& sequence) {
  const size_t size = sequence.size;
  if (size <= ShortKey::kLongest || size > kLongestMediumKey) __builtin_unreachable();
  if (!isLongAscii(sequence.data, size)) return hashOfItems(sequence);
  return keepHash(sequence, hashBytes({sequence.data, size}));
}

uint64_t fingerprintOfBytes(std::string_view text) {
  const char* bytes = text.data();
  const size_t size = text.size();
  uint64_t hash = size * 0xD6E8FEB86659FD93;
  const auto mix = [&](uint64_t word) { hash = foldedProduct(hash ^ word, 0x9E3779B97F4A7C15); };
  if (size > 8) {
    for (size_t i = 0; i + 8 < size; i += 8) mix(loadUnaligned<uint64_t>(bytes + i));
    mix(loadUnaligned<uint64_t>(bytes + size - 8));
  } else if (size >= 4) {
    mix(loadUnaligned<uint32_t>(bytes) << 32 | loadUnaligned<uint32_t>(bytes + size - 4));
  } else if (size > 0) {
    mix(loadUnaligned<uint8_t>(bytes) << 16 | loadUnaligned<uint8_t>(bytes + size / 2) << 8 |
        loadUnaligned<uint8_t>(bytes + size - 1));
  }
  return hash;
}

Object* copySequence(State& state, const Object& source) {
  const auto& original = static_cast<const Sequence&>(source);
  Sequence* copy = makeSequence(state, original.itemType, original.encoding, original.size);
  std::copy_n(original.data, original.sizeInBytes(), copy->data);
  return copy;
}

}  // namespace

const Type Sequence::type{"Sequence", copySequence, [](State&, Object& left, Object& right) {
                            return compareSequences(static_cast<Sequence&>(left),
                                                    static_cast<Sequence&>(right));
                          }};

double Sequence::at(size_t index) const {
  if (itemType == ItemType::UInt8) return items<uint8_t>()[index];
  return withItemType(itemType,
                      [&]<class Item>(Item) { return static_cast<double>(items<Item>()[index]); });
}

void Sequence::put(size_t index, double number) {
  withItemType(itemType, [&]<class Item>(Item) {
    if constexpr (std::is_floating_point_v<Item>) {
      items<Item>()[index] = static_cast<Item>(number);
    } else {
      items<Item>()[index] = static_cast<Item>(wrapToInteger(number));
    }
  });
}

void Sequence::reserveBytes(size_t bytes) {
  if (bytes <= capacity) return;
  bytes = std::max({bytesFor(bytes, ItemType::UInt8), capacity + capacity / 2, size_t{24}});
  char* larger = allocateItems(bytes);
  std::copy_n(data, std::min(capacity, sizeInBytes()), larger);
  data = larger;
  capacity = bytes;
}

void Sequence::resize(size_t count) {
  const size_t bytes = bytesFor(count, itemType);
  reserveBytes(bytes);
  if (count > size) std::fill(data + sizeInBytes(), data + bytes, 0);
  size = count;
}

std::string_view Sequence::utf8() const {
  if (isInterned) return static_cast<const Symbol*>(this)->text;
  if (isByteText()) return bytes();
  return encoding == Encoding::Number ? printedNumbers(*this) : encodedText(*this);
}

uint32_t Sequence::hash() const {
  if (cachedHash != 0) return cachedHash;
  if (itemType != ItemType::UInt8) return hashOfItems(*this);
  if (size > ShortKey::kLongest) {
    return size > kLongestMediumKey ? hashOfLongBytes(*this) : hashOfMediumBytes(*this);
  }
  const ShortKey key = ShortKey::of(data, size);
  if (((key.first | key.last) & kHighBits) != 0) return hashOfItems(*this);
  return keepHash(*this, hashShortKey(key, size));
}

uint32_t Sequence::fingerprint() const {
  if (itemType == ItemType::UInt8 && isAscii({data, size})) {
    return static_cast<uint32_t>(fingerprintOfBytes({data, size}));
  }
  const auto write = [](char* to, double item) { return writeCharacter(to, wrapToInteger(item)); };
  return static_cast<uint32_t>(hashItems(*this, 4, write, fingerprintOfBytes));
}

Sequence* makeSequence(State& state, ItemType type, Encoding encoding, size_t count, Shape* shape) {
  const size_t bytes = bytesFor(count, type);
  if (shape == nullptr) shape = state.shapes.sequence;
  const bool isInline = bytes < Sequence::kAlignment;
  auto* sequence = allocate<Sequence>(state, shape, isInline ? bytes : 0);
  // An empty one must not point just past itself, where the collector sees the next object.
  sequence->data = !isInline ? allocateItems(bytes)
                             : reinterpret_cast<char*>(bytes == 0 ? sequence : sequence + 1);
  sequence->size = count;
  sequence->capacity = bytes;
  sequence->itemType = type;
  sequence->encoding = encoding;
  return sequence;
}

Sequence* makeBytes(State& state, std::string_view bytes) {
  Sequence* sequence = makeSequence(state, ItemType::UInt8, Encoding::Ascii, bytes.size());
  std::copy(bytes.begin(), bytes.end(), sequence->data);
  return sequence;
}

Sequence* makeMutableText(State& state, std::string_view utf8) {
  if (isAscii(utf8)) return makeBytes(state, utf8);
  size_t count = 0;
  uint32_t widest = 0;
  for (std::string_view rest = utf8; !rest.empty(); ++count) {
    const Utf8Character character = takeCharacter(rest);
    if (character.isStray()) return makeBytes(state, utf8);
    widest = std::max(widest, character.code);
  }
  Sequence* text = widest > 0xFFFF ? makeSequence(state, ItemType::UInt32, Encoding::Ucs4, count)
                                   : makeSequence(state, ItemType::UInt16, Encoding::Ucs2, count);
  for (size_t index = 0; index < count; ++index) text->put(index, takeCharacter(utf8).code);
  return text;
}

Sequence* makeText(State& state, std::string_view utf8) {
  Sequence* text = makeMutableText(state, utf8);
  text->isImmutable = true;
  return text;
}

Sequence* immutableCopy(State& state, Sequence& sequence) {
  if (sequence.isImmutable) return &sequence;
  auto* copy = static_cast<Sequence*>(copySequence(state, sequence));
  copy->isImmutable = true;
  return copy;
}

int compareSequences(const Sequence& left, const Sequence& right) {
  if (isPlainBytes(left) && isPlainBytes(right)) {
    const int order = left.bytes().compare(right.bytes());
    return (order > 0 ? 1 : 0) - (order < 0 ? 1 : 0);
  }
  Reader first(left, right.encoding != Encoding::Number);
  Reader second(right, left.encoding != Encoding::Number);
  while (!first.isDone() && !second.isDone()) {
    const double a = first.take();
    const double b = second.take();
    if (a == b || (std::isnan(a) && std::isnan(b))) continue;
    return a < b || std::isnan(b) ? -1 : 1;
  }
  return (second.isDone() ? 1 : 0) - (first.isDone() ? 1 : 0);
}

bool equalSequences(const Sequence& left, const Sequence& right) {
  if (isPlainBytes(left) && isPlainBytes(right)) return left.bytes() == right.bytes();
  if (left.itemType == ItemType::UInt16 && right.itemType == ItemType::UInt16) {
    return left.bytes() == right.bytes();
  }
  return &left == &right || compareSequences(left, right) == 0;
}

}  // namespace io
