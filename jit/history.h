// What the JIT remembers of a chunk from one compilation to the next.
#pragma once

#include "interp/chunk.h"

namespace io {

struct CompiledCode;

// What gets compiled: a chunk from its entry, or one of its loops from a running frame.
struct Unit {
  [[nodiscard]] bool isLoop() const { return backEdge != nullptr; }

  Chunk* chunk = nullptr;
  Site* backEdge = nullptr;
  Message* message = nullptr;  // a loop that uses `call` is compiled for one sending message
  CompiledCode* code = nullptr;
  bool wantsLocals = false;  // a loop's frames come with their Locals made
  bool isStale = false;      // its code leaves too often, and is due to be replaced
  uint32_t compilations = 0;
  uint32_t ticks = 0;  // since the last one
  // For the report.
  uint64_t allTicks = 0;

  const char* refusal = nullptr;  // why it will not be compiled again
};

// How speculation at a site has failed, so that the next compilation tries less there.
enum FailedSpeculation : uint8_t {
  kIntegersFailed = 1,
  kHoistingFailed = 2,
  kFailedOnce = 4,  // then guesses beyond the profile stop
  kFailedTwice = 8,
  kGivenUp = 16,  // the site guards no shape
  kWasUnreached = 32,
  kGivenUpOnCallees = 64,  // and not even its callees are told apart
  kStoppedBefore = 128,
};

// Chunk::history.
struct ChunkHistory {
  Unit entry;
  GcVector<Unit*> loops;
  bool hasBeenBuilt = false;   // as a unit, or inlined into one
  GcVector<uint8_t> failures;  // by site
  GcVector<bool> liveness;     // see liveness.h
};

ChunkHistory& historyOf(Chunk& chunk);
uint8_t& failuresAt(const Site& site);
inline bool hasFailed(const Site& site, uint8_t anyOf) { return (failuresAt(site) & anyOf) != 0; }

// For messages to the user.
Text nameOf(const Unit& unit);

}  // namespace io
