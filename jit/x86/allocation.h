// Register allocation for the quick back end.
//
// A value has one place for its whole life, so every exit to one checkpoint can share its code. The
// values that are used most choose first.
#pragma once

#include <vector>

#include "jit/ir/ir.h"
#include "jit/x86/encoder.h"

namespace io::x86 {

// The others, and xmm0 to xmm2, are scratch.
inline constexpr Gpr kCallerSaved[] = {rsi, rdi, r8, r9, r10};
inline constexpr Gpr kCalleeSaved[] = {rbx, rbp, r12, r13, r14, r15};

struct Place {
  enum class Kind : uint8_t { None, Gpr, Xmm, Stack };

  bool operator==(const Place&) const = default;

  Kind kind = Kind::None;  // the value is never read
  uint32_t number = 0;
};

struct Allocation {
  // These two are by node. A folded test is made by the guard or branch that uses it.
  std::vector<Place> places;
  std::vector<bool> isFolded;
  uint32_t stackSlots = 0;
  uint16_t usedGprs = 0;
  uint16_t usedXmms = 0;
};

Allocation allocate(const ir::Graph& graph);

}  // namespace io::x86
