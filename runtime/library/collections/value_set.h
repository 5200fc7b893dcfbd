// A hash set of values under Io's equality, which keeps List's set operations linear.
#pragma once

#include <unordered_map>

#include "runtime/core/list.h"

namespace io {

// Looking a value up waits for futures, so it may run other code or fail().
class ValueSet {
public:
  explicit ValueSet(State& state) : state_(state) {}
  ValueSet(State& state, const List& members);

  [[nodiscard]] bool contains(Value value) const { return find(value, hashOf(value)) != nullptr; }
  // Adds value unless an equal one is there, and answers its place in the order of arrival.
  size_t add(Value value);
  [[nodiscard]] size_t size() const { return size_; }

private:
  struct Member {
    Value value;
    uint64_t hash;
    size_t place;
  };

  using Hashes = std::unordered_map<Object*, uint64_t, std::hash<Object*>, std::equal_to<>,
                                    GcAllocator<std::pair<Object* const, uint64_t>>>;

  [[nodiscard]] uint64_t hashOf(Value value, int levels = 2) const;
  [[nodiscard]] uint64_t hashOfPart(Value part, int levels) const;
  [[nodiscard]] const Member* find(Value value, uint64_t hash) const;
  void store(const Member& member);

  State& state_;
  std::span<Member> table_;  // a power of two in size, and at most half full
  size_t size_ = 0;
  mutable Hashes* largeParts_ = nullptr;
};

}  // namespace io
