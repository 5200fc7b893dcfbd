// What --jit-stats prints. Nothing is recorded without it.
#pragma once

#include "jit/compiled_code.h"

namespace io {

class JitReport {
public:
  void noteCompiled(const Unit& unit, const Compilation& compilation);
  // isFirst: this code has not left this way before.
  void noteExit(const CompiledCode& code, ExitPoint exit, bool isFirst);
  void noteTicks(Unit& unit, uint32_t ticks);
  // The worst sites, the hot units that have no code, and the totals.
  void printSummary() const;

private:
  struct Exits {
    uintptr_t message;  // inverted, so that it keeps no code alive
    Text place;
    ir::Reason reason;
    size_t count;
  };

  void printWorstSites() const;
  void printInterpretedUnits() const;

  GcVector<Exits> exits_;
  GcVector<const Unit*> units_;
  uint64_t ticks_ = 0;
  size_t compilations_ = 0;
  size_t deoptimizations_ = 0;
  double milliseconds_ = 0;
};

}  // namespace io
