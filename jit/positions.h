// Where in the Io program each piece of machine code came from. Made only for a profiler.
//
// Plain data. The CompiledCode keeps alive all that it points at.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

namespace io {

struct Chunk;
struct Site;

// Positions are numbered from 1, and 0 stands for none.
struct Positions {
  struct Position {
    auto operator<=>(const Position&) const = default;

    const Chunk* chunk;
    const Site* site;  // null on the way in or out
    uint32_t caller;   // where the chunk was inlined
  };

  [[nodiscard]] uint32_t ofNode(uint32_t id) const { return id < byNode.size() ? byNode[id] : 0; }
  [[nodiscard]] uint32_t atOffset(uint64_t offset) const {
    auto after = byOffset.upper_bound(offset);
    return after != byOffset.begin() ? (--after)->second : 0;
  }

  std::vector<Position> byNumber{1};
  std::map<Position, uint32_t> numbers;
  std::vector<uint32_t> byNode;           // the nodes that passes make have none
  std::map<uint64_t, uint32_t> byOffset;  // from the entry; each holds until the next
};

}  // namespace io
