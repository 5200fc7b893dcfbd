// A Map is a hash table from text to values that keeps the order of insertion.
#pragma once

#include "runtime/core/sequence.h"

namespace io {

struct Map : Object {
  static const Type type;

  struct Entry {
    Sequence* key;  // immutable; null where an entry was removed
    Value value;
  };

  // Unset if absent.
  [[nodiscard]] Value at(const Sequence& key) const;
  void put(State& state, Sequence& key, Value value);
  void remove(const Sequence& key);
  void clear();

  // In order, with gaps. Stale once Io code has run: put() may close the gaps.
  [[nodiscard]] std::span<Entry> entriesWithGaps() const { return {entries, used}; }

  Entry* entries = nullptr;
  uint64_t* buckets = nullptr;  // a key's hash above its position + 1; 0 if empty
  uint32_t size = 0;
  uint32_t used = 0;
  uint32_t capacity = 0;
  uint32_t compactions = 0;  // lets an iteration notice that positions have moved
};

// shape defaults to a clone of Map.
Map* makeMap(State& state, Shape* shape = nullptr);

}  // namespace io
