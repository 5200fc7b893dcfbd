// What the interpreter has seen, for the JIT to speculate on. Nothing here changes what code means.
#pragma once

#include <cstdint>
#include <optional>

#include "runtime/core/sequence.h"

namespace io {

// What an operand has held.
enum ValueKind : uint8_t {
  kSmallInteger = 1,  // fits 32 bits
  kLargeInteger = 2,  // fits 53
  kFraction = 4,      // any other number, negative zero too
  kNegative = 8,
  kNotNumber = 16,
};

// What NextItem has walked, in place of those.
enum ItemsKind : uint8_t { kOfList = 1, kOfSequence = 2, kOfProgression = 4, kOfMap = 8 };

// An item type profile is 0 for none yet, an ItemType plus 1, or this.
inline constexpr uint8_t kSeveralItemTypes = UINT8_MAX;
inline void noteItemType(uint8_t& profile, const Sequence& sequence) {
  const auto seen = static_cast<uint8_t>(static_cast<uint8_t>(sequence.itemType) + 1);
  profile = profile == 0 || profile == seen ? seen : kSeveralItemTypes;
}
inline std::optional<ItemType> onlyItemType(uint8_t profile) {
  if (profile == 0 || profile == kSeveralItemTypes) return {};
  return static_cast<ItemType>(profile - 1);
}

// Of one instruction.
struct Profile {
  [[nodiscard]] bool hasSeen(Stop stop) const { return (stops >> static_cast<int>(stop) & 1) != 0; }
  void noteStop(Stop stop) { stops |= 1 << static_cast<int>(stop); }
  [[nodiscard]] uint8_t kinds() const { return kindsOfA | kindsOfB; }

  uint32_t passes = 0;  // of a back edge, or the calls of a method or block
  uint8_t kindsOfA = 0;
  uint8_t kindsOfB = 0;
  bool jumped = false;
  bool wentOn = false;
  bool tookSlowPath = false;
  bool missedInlineCase = false;  // of a primitive, as an index out of range does
  bool wasDeclined = false;       // by a primitive's direct entry
  uint8_t stops = 0;              // a bit for each kind that has come out of the send
  bool neededSender = false;      // the callee asked for it
};

// Of one instruction, for the receivers of one shape.
struct ReceiverProfile {
  // Remembers up to two, then only that there are many.
  void noteCallee(void* callee) {
    if (callees[0] == callee || callees[1] == callee) return;
    hasManyCallees |= callees[1] != nullptr;
    if (!hasManyCallees) callees[callees[0] == nullptr ? 0 : 1] = callee;
  }

  void* callees[2] = {};  // the Code of blocks; for a primitive, the argument that it acts on
  uint32_t hops = 0;      // a bit for each number of steps from a Locals to its self that led here
  bool hasManyCallees = false;
  uint8_t itemType = 0;  // of a Sequence receiver
};

struct Site;

// Records the kinds of the instruction's operands.
void profileOperands(Site& site, const Value* registers);

// Code that works on long vectors is hot after few passes, so this brings its next tick forward.
void noteVectorWork(const Site& site, size_t items);

}  // namespace io
