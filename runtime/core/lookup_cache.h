// One state's cache of searches along the protos, by shape and by name or ancestor. It serves
// whatever has no inline cache: the tree evaluator, primitives that send, and a cache's own misses.
//
// Invariant: an entry is right while the state's epoch and the name's version are those it has.
// The collector does not scan it, so that it keeps nothing alive, and each collection starts an
// epoch.
#pragma once

#include <gc/gc.h>

#include "runtime/core/sequence.h"

namespace io {

class LookupCache {
public:
  struct Entry {
    const Shape* shape;
    const Object* key;  // the name, or the ancestor that was asked for
    Object* holder;     // null if the search failed
    uint32_t index;
    uint32_t stamp;
  };

  // Where the key's entry is, or belongs.
  Entry& placeFor(const Shape& shape, const Object* key) {
    const uint64_t both = reinterpret_cast<uintptr_t>(&shape) * 0x9E3779B97F4A7C15 +
                          reinterpret_cast<uintptr_t>(key) * 0xD6E8FEB86659FD93;
    return entries_[both >> (64 - kBits)];
  }
  // Each part only grows, so the sum changes when any does.
  [[nodiscard]] uint32_t epoch() const { return epoch_ + GC_get_gc_no(); }
  [[nodiscard]] uint32_t stampFor(const Symbol& name) const { return epoch() + name.version; }

  void startEpoch() { ++epoch_; }

private:
  static constexpr int kBits = 10;

  uint32_t epoch_ = 0;
  Entry entries_[1 << kBits] = {};
};

}  // namespace io
