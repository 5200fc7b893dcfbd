// A Sequence is a flat array of one item type: text, bytes or a vector.
//
// Io's "symbols" are the immutable ones. They count as identical when their contents are equal, so
// making one needs no table. Only a name of a slot or message is interned, as a Symbol.
#pragma once

#include <string_view>

#include "runtime/core/state.h"
#include "simd/item_type.h"

namespace io {

// Both enums are in the order that Io programs see.
using simd::ItemType;
enum class Encoding : uint8_t { Ascii, Utf8, Ucs2, Ucs4, Number };

using simd::sizeOf;
using simd::withItemType;

// Truncates toward zero and wraps modulo 2^64. NaN and the infinities give 0.
inline int64_t wrapToInteger(double number) { return simd::castItem<int64_t>(number); }

struct Sequence : Object {
  static const Type type;
  // Storage of this many bytes or more starts on a multiple of it. Shorter storage may follow the
  // object in one allocation.
  static constexpr size_t kAlignment = kAlignedTo;

  template <class Item>
  [[nodiscard]] Item* items() const {
    return reinterpret_cast<Item*>(data);
  }
  [[nodiscard]] size_t sizeInBytes() const { return size * sizeOf(itemType); }
  [[nodiscard]] std::string_view bytes() const { return {data, sizeInBytes()}; }
  // Whether bytes() is already what printing writes.
  [[nodiscard]] bool isByteText() const {
    return encoding <= Encoding::Utf8 && sizeOf(itemType) == 1;
  }

  // index is below size.
  [[nodiscard]] double at(size_t index) const;
  void put(size_t index, double number);

  // Room for this many bytes. Grows geometrically, keeps the items, and may move data.
  void reserveBytes(size_t bytes);
  // Cuts, or grows with zeros.
  void resize(size_t count);

  // What printing writes: text as UTF-8, numbers joined by commas. The view is of collected memory,
  // has no terminating zero, and for byte text changes with the sequence.
  [[nodiscard]] std::string_view utf8() const;
  // Both are equal for sequences that compare equal. hash() is for tables: it differs between
  // processes, and is kept in cachedHash while immutable. fingerprint() is for programs to see.
  [[nodiscard]] uint32_t hash() const;
  [[nodiscard]] uint32_t fingerprint() const;

  char* data = nullptr;
  size_t size = 0;      // in items
  size_t capacity = 0;  // in bytes
  ItemType itemType = ItemType::UInt8;
  Encoding encoding = Encoding::Ascii;
  bool isImmutable = false;
  bool isInterned = false;  // it is a Symbol
  mutable uint32_t cachedHash = 0;
};

// Symbols with the same text are the same object.
struct Symbol : Sequence {
  std::string_view text;   // UTF-8, followed by a zero
  Watch* watch = nullptr;  // see watchName()
  uint32_t textHash = 0;
  uint32_t version = 0;         // counts the changes that watch hears of
  bool isRedefined = false;     // a slot of this name was made or changed after start-up
  bool isSlotOfSymbol = false;  // some symbol has a slot of this name
  bool isBuiltin = false;       // Builtins lists it
};

// Mutable, with count items that are not initialised. shape defaults to a clone of Sequence.
Sequence* makeSequence(State& state, ItemType type, Encoding encoding, size_t count,
                       Shape* shape = nullptr);
// Mutable 8-bit text that holds these bytes, whatever they are.
Sequence* makeBytes(State& state, std::string_view bytes);
// Mutable text in the narrowest fixed width. Bytes that are not UTF-8 are kept as by makeBytes().
Sequence* makeMutableText(State& state, std::string_view utf8);
// The same, immutable.
Sequence* makeText(State& state, std::string_view utf8);
// The sequence itself if it is immutable, else an immutable copy.
Sequence* immutableCopy(State& state, Sequence& sequence);

// By character, whatever the widths and encodings.
int compareSequences(const Sequence& left, const Sequence& right);
bool equalSequences(const Sequence& left, const Sequence& right);

Symbol* intern(State& state, std::string_view utf8);
inline Symbol* intern(State& state, Sequence& sequence) {
  return sequence.isInterned ? static_cast<Symbol*>(&sequence) : intern(state, sequence.utf8());
}
GcVector<Symbol*> allSymbols(State& state);

}  // namespace io
