#include "runtime/concurrency/stack_memory.h"

#include <gc/gc.h>
#include <sys/mman.h>

#include <algorithm>
#include <mutex>
#include <vector>

namespace io {

namespace {

// Linux allows a process 65,530 mappings, so small stacks are cut from slabs.
constexpr size_t kStacksPerSlab = 64;
// What a stack typically keeps resident. The collector does not know of this memory.
constexpr size_t kSmallWeight = size_t{8} << 10;
constexpr size_t kLargeWeight = size_t{256} << 10;
constexpr size_t kLeastWeightToCollect = size_t{16} << 20;

size_t weightOf(StackSize size) { return size == StackSize::Small ? kSmallWeight : kLargeWeight; }

char* mapMemory(size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (memory == MAP_FAILED) return nullptr;
  madvise(memory, bytes, MADV_NOHUGEPAGE);
  return static_cast<char*>(memory);
}

// Finalizers return memory here, so nothing calls the collector while it holds the mutex.
class Pool {
public:
  char* take(StackSize size) {
    const std::lock_guard lock(mutex_);
    char* memory = size == StackSize::Small ? takeSmall() : mapMemory(bytesOf(size));
    if (memory != nullptr) weight_ += weightOf(size);
    return memory;
  }

  void giveBack(char* memory, StackSize size) {
    if (size == StackSize::Small) {
      madvise(memory, bytesOf(size), MADV_DONTNEED);
    } else {
      munmap(memory, bytesOf(size));
    }
    const std::lock_guard lock(mutex_);
    if (size == StackSize::Small) free_.push_back(memory);
    weight_ -= weightOf(size);
    leastWeight_ = std::min(leastWeight_, weight_);
  }

  // True each time the stacks in use have doubled, and grown by more than a collection must scan.
  bool isDueForCollection() {
    const size_t heapBytes = GC_get_heap_size();
    const std::lock_guard lock(mutex_);
    if (weight_ - leastWeight_ < std::max({kLeastWeightToCollect, leastWeight_, heapBytes})) {
      return false;
    }
    leastWeight_ = weight_;
    return true;
  }

private:
  char* takeSmall() {
    if (free_.empty() && !addSlab()) return nullptr;
    char* memory = free_.back();
    free_.pop_back();
    return memory;
  }

  bool addSlab() {
    // With room for every stack, giving one back cannot fail.
    const size_t wanted = smallCount_ + kStacksPerSlab;
    if (free_.capacity() < wanted) free_.reserve(2 * wanted);
    constexpr size_t kBytes = bytesOf(StackSize::Small);
    char* slab = mapMemory(kStacksPerSlab * kBytes);
    if (slab == nullptr) return false;
    smallCount_ = wanted;
    for (size_t i = 0; i < kStacksPerSlab; ++i) free_.push_back(slab + i * kBytes);
    return true;
  }

  std::mutex mutex_;
  std::vector<char*> free_;
  size_t smallCount_ = 0;
  size_t weight_ = 0;
  size_t leastWeight_ = 0;  // since the last collection that was due
};

// Never destroyed, because other threads may still run while the process exits.
Pool& pool() {
  static auto* instance = new Pool;
  return *instance;
}

void collectAbandonedStacks() {
  GC_gcollect();
  GC_invoke_finalizers();
}

}  // namespace

char* takeStackMemory(StackSize size) {
  if (pool().isDueForCollection()) collectAbandonedStacks();
  if (char* memory = pool().take(size)) return memory;
  collectAbandonedStacks();
  return pool().take(size);
}

void returnStackMemory(char* memory, StackSize size) { pool().giveBack(memory, size); }

void useHugePages(char* largeStack) {
  madvise(largeStack, bytesOf(StackSize::Large), MADV_HUGEPAGE);
}

}  // namespace io
