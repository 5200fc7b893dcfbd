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

// Visits the entries that a Map had at the start and still has, with their current values. The Map
// may change freely between steps.
class MapWalk {
public:
  explicit MapWalk(Map& map) : map_(&map), entries_(map.entriesWithGaps()) {}

  bool next() {
    position_ = skipGaps(position_);
    if (position_ == entries_.size()) return false;
    key = keyAt(position_);
    value = valueAt(position_++);
    return true;
  }

  // The same without a cursor. The first answers the end if no entry is left.
  [[nodiscard]] size_t skipGaps(size_t position) const {
    while (position < entries_.size() && !valueAt(position).isSet()) ++position;
    return position;
  }
  [[nodiscard]] Sequence* keyAt(size_t position) const { return entries_[position].key; }
  // Unset for a gap, and past the end.
  [[nodiscard]] Value valueAt(size_t position) const {
    if (position >= entries_.size() || keyAt(position) == nullptr) return {};
    // A Map that rebuilds itself leaves its old array intact, but out of date.
    return map_->entries == entries_.data() ? entries_[position].value : map_->at(*keyAt(position));
  }

  Sequence* key = nullptr;
  Value value;

private:
  Map* map_;
  std::span<const Map::Entry> entries_;
  size_t position_ = 0;
};

// shape defaults to a clone of Map.
Map* makeMap(State& state, Shape* shape = nullptr);

}  // namespace io
