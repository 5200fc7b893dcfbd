#include "jit/report.h"

#include <algorithm>
#include <cinttypes>
#include <cstdio>

#include "runtime/core/number_text.h"

namespace io {
namespace {

constexpr size_t kMostRows = 10;
constexpr uint64_t kTicksOfHotUnit = 16;

Text placeOf(const Message& message) {
  Text text("'");
  text.append(message.name->text).append("' (").append(message.label->text).append(":");
  return text.append(NumberText(message.line).view()).append(")");
}

const char* whyInterpreted(const Unit& unit) {
  if (unit.refusal != nullptr) return unit.refusal;
  if (unit.chunk->isInvalid) return "its source, or a builtin that it uses, was changed";
  return unit.compilations != 0 ? "its code was dropped, or was not ready"
                                : "the program ended before its turn came";
}

}  // namespace

void JitReport::noteCompiled(const Unit& unit, const Compilation& compilation) {
  ++compilations_;
  milliseconds_ += compilation.milliseconds;
  std::fprintf(stderr, "[jit] compiled %s: %zu inlined, %.1f ms\n", nameOf(unit).c_str(),
               compilation.inlinedCount, compilation.milliseconds);
}

void JitReport::noteExit(const CompiledCode& code, ExitPoint exit, bool isFirst) {
  const Message* message =
      exit.site->message != nullptr ? exit.site->message : code.unit->chunk->source;
  ++deoptimizations_;
  if (isFirst) {
    std::fprintf(stderr, "[jit] deoptimised %s: %s, at %s\n", nameOf(*code.unit).c_str(),
                 ir::nameOf(exit.reason), placeOf(*message).c_str());
  }
  const uintptr_t hidden = ~reinterpret_cast<uintptr_t>(message);
  const auto known = std::find_if(exits_.rbegin(), exits_.rend(), [&](const Exits& each) {
    return each.message == hidden && each.reason == exit.reason;
  });
  ++(known != exits_.rend() ? *known
                            : exits_.emplace_back(hidden, placeOf(*message), exit.reason, 0))
        .count;
}

void JitReport::noteTicks(Unit& unit, uint32_t ticks) {
  // Listing a unit keeps it alive, so not every one is.
  if (unit.allTicks < kTicksOfHotUnit && unit.allTicks + ticks >= kTicksOfHotUnit)
    units_.push_back(&unit);
  unit.allTicks += ticks;
  ticks_ += ticks;
}

void JitReport::printWorstSites() const {
  GcVector<Exits> worst = exits_;
  std::ranges::sort(worst, std::greater(), &Exits::count);
  worst.resize(std::min(worst.size(), kMostRows));
  for (const auto& [message, place, reason, count] : worst) {
    std::fprintf(stderr, "[jit] left %zu times at %s: %s\n", count, place.c_str(),
                 ir::nameOf(reason));
  }
}

void JitReport::printInterpretedUnits() const {
  GcVector<const Unit*> hot;
  for (const Unit* unit : units_) {
    const bool runsElsewhere = unit->compilations == 0 && unit->chunk->history->hasBeenBuilt;
    const bool isSettled = unit->code != nullptr || runsElsewhere;
    if (!isSettled && unit->allTicks * 100 >= ticks_) hot.push_back(unit);
  }
  std::ranges::sort(hot, std::greater(), &Unit::allTicks);
  hot.resize(std::min(hot.size(), kMostRows));
  for (const Unit* unit : hot) {
    std::fprintf(stderr, "[jit] interpreted %s, %" PRIu64 "%% of the interpreter's samples: %s\n",
                 nameOf(*unit).c_str(), unit->allTicks * 100 / ticks_, whyInterpreted(*unit));
  }
}

void JitReport::printSummary() const {
  printWorstSites();
  printInterpretedUnits();
  std::fprintf(stderr, "[jit] total: %zu compilations, %.1f ms, %zu deoptimisations\n",
               compilations_, milliseconds_, deoptimizations_);
}

}  // namespace io
