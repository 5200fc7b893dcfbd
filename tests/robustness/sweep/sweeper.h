// Choosing and making the calls of one slot after another.
#pragma once

#include <atomic>

#include "tests/robustness/sweep/plan.h"
#include "tools/io/tiers.h"

namespace sweep {

struct Settings {
  io::TierOptions tiers;
  uint64_t seed = 1;
  size_t callsPerSlot = 50;
  std::string only;  // the start of the titles of the slots to call, such as "List at"
};

// In memory that outlives the sweeping process, so that a crash leaves its cause behind.
struct Progress {
  size_t slot = 0;
  size_t primitives = 0;
  size_t methods = 0;
  size_t working = 0;  // slots that gave a result at least once
  size_t results = 0;
  size_t calls = 0;
  size_t compilations = 0;
  bool hasStarted = false;  // on the slots, so that starting again at the next one is of use
  bool isFinished = false;
  std::atomic<size_t> steps = 0;
  char call[1024] = "";  // of the current step, as Io code
};

// Goes on from progress.slot, in the working directory. Throws if it finds too little to call.
void sweepSlots(const Plan& plan, const Settings& settings, Progress& progress);

}  // namespace sweep
