#include "runtime/core/heap_stress.h"

#include <gc/gc.h>

#include <algorithm>
#include <cstdlib>

namespace io {

void startHeapStressIfAsked() {
  if (const char* interval = std::getenv("IO_GC_STRESS"))
    heapStressInterval = std::strtoul(interval, nullptr, 10);
}

void stressHeap() {
  // The interval keeps doubling with the work done, so that a large program still ends.
  constexpr size_t kMegabytesPerDoubling = 256;
  static constinit thread_local unsigned long allocations = 0;
  static constinit thread_local size_t megabytes = 0;
  const size_t doublings = std::min<size_t>(megabytes / kMegabytesPerDoubling, 32);
  if (++allocations < heapStressInterval << doublings) return;
  allocations = 0;
  megabytes += 1 + (GC_get_memory_use() >> 20);
  GC_gcollect();
}

}  // namespace io
