#include "runtime/core/map.h"

#include <algorithm>
#include <cstring>

#include "runtime/core/container_order.h"
#include "runtime/core/failure.h"

namespace io {
namespace {

constexpr uint32_t kMostEntries = uint32_t{1} << 29;

uint32_t bucketMask(const Map& map) { return map.capacity * 2 - 1; }

template <class Word>
bool haveSameEnds(const char* left, const char* right, size_t size) {
  const size_t last = size - sizeof(Word);
  return std::memcmp(left, right, sizeof(Word)) == 0 &&
         std::memcmp(left + last, right + last, sizeof(Word)) == 0;
}

// For keys with the same hash, so nearly always true. Short ones need no call.
[[gnu::always_inline]] inline bool areSameKey(const Sequence& left, const Sequence& right) {
  const size_t size = left.size;
  if (size == right.size && size - 1 < 16 && left.itemType == ItemType::UInt8 &&
      right.itemType == ItemType::UInt8 && left.encoding == right.encoding) {
    if (size >= 8) return haveSameEnds<uint64_t>(left.data, right.data, size);
    if (size >= 4) return haveSameEnds<uint32_t>(left.data, right.data, size);
    return left.data[0] == right.data[0] && left.data[size / 2] == right.data[size / 2] &&
           left.data[size - 1] == right.data[size - 1];
  }
  return equalSequences(left, right);
}

// The bucket that holds key, or the empty one where it belongs. A removed entry keeps its bucket.
[[gnu::always_inline]] inline uint64_t& bucketFor(const Map& map, const Sequence& key,
                                                  uint32_t hash) {
  for (uint32_t index = hash & bucketMask(map);; index = (index + 1) & bucketMask(map)) {
    uint64_t& bucket = map.buckets[index];
    if (bucket == 0) return bucket;
    if (bucket >> 32 != hash) continue;
    const Sequence* other = map.entries[static_cast<uint32_t>(bucket) - 1].key;
    if (other == &key || (other != nullptr && areSameKey(*other, key))) return bucket;
  }
}

[[gnu::always_inline]] inline Map::Entry* entryFor(const Map& map, const Sequence& key) {
  if (map.size == 0) return nullptr;
  const uint64_t bucket = bucketFor(map, key, key.cachedHash != 0 ? key.cachedHash : key.hash());
  return bucket == 0 ? nullptr : &map.entries[static_cast<uint32_t>(bucket) - 1];
}

void appendEntry(Map& map, Map::Entry entry) {
  assert(map.used < map.capacity && entry.key->isImmutable);
  const uint32_t hash = entry.key->hash();
  uint32_t index = hash & bucketMask(map);
  while (map.buckets[index] != 0) index = (index + 1) & bucketMask(map);
  map.entries[map.used++] = entry;
  map.buckets[index] = uint64_t{hash} << 32 | map.used;
}

// Refills map from entries, without their gaps, and with room for half as many again.
void rebuild(State& state, Map& map, std::span<const Map::Entry> entries) {
  if (map.size >= kMostEntries) fail("Map is too large");
  const uint32_t capacity = std::bit_ceil(std::max(4U, map.size + map.size / 2 + 1));
  const size_t half = size_t{capacity} * sizeof(Map::Entry);
  if (half * 2 <= Heap::kLargestSmall) {
    // One cell from a free list. A bucket seldom looks like a pointer, and costs only memory if so.
    map.entries = static_cast<Map::Entry*>(state.heap.allocate(half * 2));
    map.buckets = reinterpret_cast<uint64_t*>(map.entries + capacity);
  } else {
    auto* buckets = gcArray<uint64_t>(size_t{capacity} * 2);
    map.entries = gcArray<Map::Entry>(capacity);
    map.buckets = buckets;
    std::fill_n(buckets, size_t{capacity} * 2, 0);
  }
  map.capacity = capacity;
  map.used = 0;
  for (const Map::Entry& entry : entries) {
    if (entry.key != nullptr) appendEntry(map, entry);
  }
}

Object* copyMap(State& state, const Object& source) {
  const auto& original = static_cast<const Map&>(source);
  Map* copy = makeMap(state);
  copy->size = original.size;
  if (copy->size != 0) rebuild(state, *copy, original.entriesWithGaps());
  return copy;
}

}  // namespace

const Type Map::type{"Map", copyMap, compareContainers};

Value Map::at(const Sequence& key) const {
  const Entry* entry = entryFor(*this, key);
  return entry != nullptr ? entry->value : Value();
}

void Map::put(State& state, Sequence& key, Value value) {
  if (Entry* entry = entryFor(*this, key)) {
    entry->value = value;
    return;
  }
  if (used == capacity) {
    if (used != size) ++compactions;
    rebuild(state, *this, entriesWithGaps());
  }
  appendEntry(*this, {immutableCopy(state, key), value});
  ++size;
}

void Map::remove(const Sequence& key) {
  if (Entry* entry = entryFor(*this, key)) {
    *entry = {};
    --size;
  }
}

void Map::clear() {
  entries = nullptr;
  buckets = nullptr;
  size = used = capacity = 0;
  ++compactions;
}

Map* makeMap(State& state, Shape* shape) {
  return allocate<Map>(state, shape != nullptr ? shape : state.shapes.map);
}

}  // namespace io
