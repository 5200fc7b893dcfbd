// What a primitive may do. The optimiser asks this, and nothing else, before it keeps a loaded
// value across a call, or moves, merges or drops the call.
//
// A wrong declaration is a miscompilation, so a build with assertions checks them (effect_check.h).
#pragma once

#include <cstdint>

namespace io {

struct Effects {
  // The parts of the heap.
  enum Part : uint8_t {
    kSlots = 1,  // and protos
    kLists = 2,
    kMaps = 4,
    kSequences = 8,
    kAllParts = 15,
  };

  friend bool operator==(Effects, Effects) = default;
  friend constexpr Effects operator|(Effects a, Effects b) {
    return {static_cast<uint8_t>(a.reads | b.reads), static_cast<uint8_t>(a.writes | b.writes),
            a.allocates || b.allocates, a.raises || b.raises, a.callsBack || b.callsBack};
  }
  // Changing a slot fires watches, which may invalidate the caller just as running Io code may.
  [[nodiscard]] constexpr bool needsFrame() const { return callsBack || (writes & kSlots) != 0; }

  uint8_t reads = 0;
  uint8_t writes = 0;  // of objects that existed before the call
  bool allocates = false;
  // Other than for an argument of the wrong type. It must do so before it has written anything.
  bool raises = false;
  bool callsBack = false;  // runs Io code, or waits
};

inline constexpr Effects kPure{};
inline constexpr Effects kAllocates{.allocates = true};
inline constexpr Effects kRaises{.raises = true};
inline constexpr Effects kReadsSlots{.reads = Effects::kSlots};
inline constexpr Effects kReadsLists{.reads = Effects::kLists};
inline constexpr Effects kReadsMaps{.reads = Effects::kMaps};
inline constexpr Effects kReadsSequences{.reads = Effects::kSequences};
inline constexpr Effects kWritesLists{.reads = Effects::kLists, .writes = Effects::kLists};
inline constexpr Effects kWritesMaps{.reads = Effects::kMaps, .writes = Effects::kMaps};
inline constexpr Effects kWritesSequences{.reads = Effects::kSequences,
                                          .writes = Effects::kSequences};
// Text of another width is converted before it is compared or hashed, which allocates.
inline constexpr Effects kReadsText = kReadsSequences | kAllocates;
inline constexpr Effects kAnyEffect{Effects::kAllParts, Effects::kAllParts, true, true, true};

}  // namespace io
