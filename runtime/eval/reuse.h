// When a compiled tree may stand in for a fresh compilation of the same text.
#pragma once

#include "runtime/core/map.h"
#include "runtime/core/message.h"

namespace io {

// Counters that tell whether a kept tree is still what the compiler would make.
class TreeReuse {
public:
  static TreeReuse& of(State& state) { return state.extension<TreeReuse>(); }

  // False for code that hands out parts of itself: two holders would see each other's edits.
  // Also false while `opShuffle` is overridden, since that may have made any graph at all.
  static bool isShareable(State& state, const Message& tree);

  // A message does not know its tree, so an edit of any one retires all kept trees.
  void noteEdit() { ++edits_; }
  [[nodiscard]] uint64_t edits() const { return edits_; }

  // Changes whenever the operator table has, and every time while `opShuffle` is overridden.
  uint64_t syntaxVersion(State& state);
  // Whether the compiler must send `opShuffle` rather than shuffle directly.
  bool isShuffleOverridden(State& state);

private:
  uint64_t edits_ = 0;
  uint64_t syntaxVersion_ = 0;
  Symbol* opShuffle_ = nullptr;
  GcVector<Map::Entry> levels_;  // copies of the two Maps' entries
  GcVector<Map::Entry> assignments_;
};

// A bounded cache. Each hash has two places, so two hot keys never drive each other out.
template <class Entry>
class RecentEntries {
public:
  static constexpr size_t kLongestText = 65'536;

  template <class Matches>
  Entry* find(size_t hash, Matches matches) {
    auto& [newer, older] = places_[hash % kPlaces];
    if (newer != nullptr && matches(*newer)) return newer;
    if (older == nullptr || !matches(*older)) return nullptr;
    std::swap(newer, older);
    return newer;
  }

  void add(size_t hash, Entry* entry) {
    auto& [newer, older] = places_[hash % kPlaces];
    older = std::exchange(newer, entry);
  }

private:
  static constexpr size_t kPlaces = 256;
  std::pair<Entry*, Entry*> places_[kPlaces];
};

}  // namespace io
