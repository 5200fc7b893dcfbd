#include "runtime/concurrency/stack_memory.h"

#include <gc/gc.h>
#include <sys/mman.h>

#include <algorithm>
#include <cassert>
#include <mutex>
#include <utility>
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

// Stacks are full of pointers to themselves. If they lay among the collector's own mappings, it
// would take those for false pointers into its heap, and shun every page that hashes like one of
// them. So we ask for addresses far below.
constexpr uintptr_t kRegionStart = uintptr_t{1} << 45;
constexpr uintptr_t kRegionBytes = uintptr_t{1} << 44;
constexpr size_t kHugePageBytes = size_t{2} << 20;

// The collector paces itself by the size of its heap, but also has to scan each segment of a deep
// recursion. The first few large stacks are mostly empty.
constexpr size_t kUnpacedLargeStacks = 8;
constexpr size_t kAllocationPerLargeStack = bytesOf(StackSize::Large) / 4;

// Finalizers return memory here, so nothing calls the collector while it holds the mutex.
class Pool {
public:
  char* take(StackSize size) {
    const std::lock_guard lock(mutex_);
    char* memory = size == StackSize::Small ? takeSmall() : mapMemory(bytesOf(size));
    if (memory == nullptr) return nullptr;
    weight_ += weightOf(size);
    if (size == StackSize::Large && ++largeCount_ > kUnpacedLargeStacks) {
      GC_set_min_bytes_allocd(GC_get_min_bytes_allocd() + kAllocationPerLargeStack);
    }
    return memory;
  }

  void giveBack(char* memory, StackSize size) {
    assert(reinterpret_cast<uintptr_t>(memory) % kPageBytes == 0);
    if (size == StackSize::Small) {
      madvise(memory, bytesOf(size), MADV_DONTNEED);
    } else {
      munmap(memory, bytesOf(size));
    }
    const std::lock_guard lock(mutex_);
    if (size == StackSize::Small) {
      assert(free_.size() < smallCount_ && smallCount_ <= free_.capacity());
      free_.push_back(memory);
    } else if (largeCount_-- > kUnpacedLargeStacks) {
      const size_t bytes = GC_get_min_bytes_allocd();
      if (bytes > kAllocationPerLargeStack)
        GC_set_min_bytes_allocd(bytes - kAllocationPerLargeStack);
    }
    assert(weight_ >= weightOf(size));
    weight_ -= weightOf(size);
    leastWeight_ = std::min(leastWeight_, weight_);
  }

  // True once the stacks in use have doubled since the last collection, and outgrown the heap.
  bool isDueForCollection() {
    const size_t heapBytes = GC_get_heap_size();
    const std::lock_guard lock(mutex_);
    const GC_word collections = GC_get_gc_no();
    if (std::exchange(collections_, collections) != collections) leastWeight_ = weight_;
    if (weight_ - leastWeight_ < std::max({kLeastWeightToCollect, leastWeight_, heapBytes})) {
      return false;
    }
    leastWeight_ = weight_;
    return true;
  }

private:
  // Under `ulimit -v`, stacks leave the heap room to grow by an eighth of their size. Otherwise it
  // would be collected over and over, with all of them to scan.
  [[nodiscard]] bool leavesRoomForHeap(size_t bytes) const {
    const size_t mapped =
        largeCount_ * bytesOf(StackSize::Large) + smallCount_ * bytesOf(StackSize::Small);
    if (mapped == 0) return true;
    bytes += mapped / 8;
    void* trial =
        mmap(nullptr, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return trial != MAP_FAILED && munmap(trial, bytes) == 0;
  }

  char* mapMemory(size_t bytes) {
    if (!leavesRoomForHeap(bytes)) return nullptr;
    void* wish = reinterpret_cast<void*>(kRegionStart + nextOffset_ % kRegionBytes);
    // The gap after each mapping guards the next one's lowest stack.
    nextOffset_ += (bytes / kHugePageBytes + 1) * kHugePageBytes;
    void* memory = mmap(wish, bytes, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (memory == MAP_FAILED) return nullptr;
    madvise(memory, bytes, MADV_NOHUGEPAGE);
    return static_cast<char*>(memory);
  }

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
  // Starts wherever address randomisation put this object.
  uintptr_t nextOffset_ = reinterpret_cast<uintptr_t>(this) / kPageBytes * kHugePageBytes;
  size_t smallCount_ = 0;  // in all slabs
  size_t largeCount_ = 0;
  size_t weight_ = 0;
  size_t leastWeight_ = 0;  // since the last collection
  GC_word collections_ = 0;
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
