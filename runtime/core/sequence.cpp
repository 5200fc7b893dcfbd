#include "runtime/core/sequence.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "runtime/core/failure.h"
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

template <class Word>
uint64_t load(const char* bytes) {
  Word word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

struct Digest {
  void mix(uint64_t word) {
    const auto product = static_cast<__uint128_t>(hash ^ word) * 0x9E3779B97F4A7C15;
    hash = static_cast<uint64_t>(product >> 64) ^ static_cast<uint64_t>(product);
    allBits |= word;
  }
  [[nodiscard]] bool sawOnlyAscii() const { return (allBits & 0x8080808080808080) == 0; }

  uint64_t hash;
  uint64_t allBits = 0;
};

// The last loads overlap the earlier ones, so that a short word needs no loop.
[[gnu::always_inline]] inline Digest digestOf(const char* bytes, size_t size) {
  Digest digest{size * 0xD6E8FEB86659FD93};
  if (size > 8) {
    for (size_t i = 0; i + 8 < size; i += 8) digest.mix(load<uint64_t>(bytes + i));
    digest.mix(load<uint64_t>(bytes + size - 8));
  } else if (size >= 4) {
    digest.mix(load<uint32_t>(bytes) << 32 | load<uint32_t>(bytes + size - 4));
  } else if (size > 0) {
    digest.mix(load<uint8_t>(bytes) << 16 | load<uint8_t>(bytes + size / 2) << 8 |
               load<uint8_t>(bytes + size - 1));
  }
  return digest;
}

// Hashes the characters in UTF-8, the one form that all equal sequences share.
[[gnu::noinline]] uint64_t hashOfCharacters(const Sequence& sequence) {
  char nearby[256];
  const size_t room = sequence.size * 4;
  char* const start = room <= sizeof nearby ? nearby : gcArray<char>(room);
  char* end = start;
  for (Reader reader(sequence, true); !reader.isDone();) {
    end = writeCharacter(end, wrapToInteger(reader.take()));
  }
  return digestOf(start, end - start).hash;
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
  const bool isBytes = itemType == ItemType::UInt8;
  const Digest digest = digestOf(data, isBytes ? size : 0);
  const auto hash = static_cast<uint32_t>(
      isBytes && digest.sawOnlyAscii() ? digest.hash : hashOfCharacters(*this));
  if (isImmutable) cachedHash = hash;
  return hash;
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
