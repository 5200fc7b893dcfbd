// IO_GC_STRESS=N collects after every Nth allocation, to find values that the collector cannot see.
#pragma once

#include <atomic>

namespace io {

// Allocations between collections, or 0. Like the heap, it is the process's.
inline constinit std::atomic<unsigned long> heapStressInterval = 0;

inline bool isHeapStressed() { return heapStressInterval.load(std::memory_order_relaxed) != 0; }

// Reads the environment. Called once a state is set up, which would use up the densest collections.
void startHeapStressIfAsked();

// Counts an allocation of a stressed heap, and collects if it is time.
void stressHeap();

}  // namespace io
