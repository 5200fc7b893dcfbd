#include "runtime/concurrency/trace.h"

#include <algorithm>

namespace io {

std::span<TraceEntry> shortened(std::span<TraceEntry> trace) {
  constexpr size_t kFramesAtEachEnd = 25;
  constexpr size_t kKept = 2 * kFramesAtEachEnd + 1;
  if (trace.size() <= kKept) return trace;
  double omitted = 0;
  for (const TraceEntry& entry : trace.subspan(kFramesAtEachEnd, trace.size() - kKept + 1)) {
    omitted += entry.message != nullptr ? 1 : entry.target.number();
  }
  auto* kept = gcArray<TraceEntry>(kKept);
  std::ranges::copy(trace.first(kFramesAtEachEnd), kept);
  kept[kFramesAtEachEnd] = {Value(omitted), nullptr};
  std::ranges::copy(trace.last(kFramesAtEachEnd), kept + kFramesAtEachEnd + 1);
  return {kept, kKept};
}

}  // namespace io
