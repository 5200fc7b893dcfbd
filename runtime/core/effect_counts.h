// In a build with assertions, counts what the thread has done, so that the declared effects of a
// primitive can be checked.
#pragma once

#include <cstdint>

namespace io {

struct EffectCounts {
  uint64_t allocations = 0;
  uint64_t failures = 0;
  uint64_t callbacks = 0;
};

#ifdef NDEBUG
inline void countEffect(uint64_t EffectCounts::* /*kind*/) {}
#else
inline thread_local EffectCounts effectCounts;
inline void countEffect(uint64_t EffectCounts::* kind) { ++(effectCounts.*kind); }
#endif

}  // namespace io
