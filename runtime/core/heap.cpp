#include "runtime/core/heap.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

#include <cstdint>

#include "runtime/core/heap_limit.h"
#include "runtime/core/heap_stress.h"

namespace io {
namespace {

// A script that allocates less than this never collects, and pays only for the pages it touches.
constexpr size_t kLeastBytesBetweenCollections = size_t{16} << 20;

thread_local volatile bool insideCollector = false;

template <class Allocate>
void* allocateBy(size_t bytes, Allocate allocate) {
  countEffect(&EffectCounts::allocations);
  if (isHeapStressed()) stressHeap();
  refillReserveIfDue();
  insideCollector = true;
  void* memory = allocate();
  insideCollector = false;
  if (memory != nullptr) return memory;
  return allocateWhenFull(
      bytes, [](const void* again) { return (*static_cast<const Allocate*>(again))(); }, &allocate);
}

// Starts the collector once per process and answers the kind of the free lists' objects. The normal
// kind would leave their last word unscanned, as padding that they do not have.
int collectorKind() {
  static const int kind = [] {
    GC_set_no_dls(1);  // no global holds a Value, and LLVM's data is large
    GC_set_all_interior_pointers(1);
    GC_INIT();
    GC_set_warn_proc(GC_ignore_warn_proc);
    // Should the environment ask for incremental marking, each collection is still whole, because
    // stacks and free lists change without telling.
    GC_set_time_limit(GC_TIME_UNLIMITED);
    GC_set_full_freq(0);
    GC_set_min_bytes_allocd(kLeastBytesBetweenCollections);
    GC_set_free_space_divisor(2);
    GC_expand_hp(kLeastBytesBetweenCollections);
    setHeapLimit(defaultHeapLimit());
    return static_cast<int>(GC_new_kind(GC_new_free_list(), GC_DS_LENGTH, 1, 1));
  }();
  return kind;
}

}  // namespace

bool isInCollector() { return insideCollector; }

void* allocateScanned(size_t bytes) {
  return allocateBy(bytes, [bytes] { return GC_malloc(bytes); });
}

void* allocateUnscanned(size_t bytes) {
  return allocateBy(bytes, [bytes] { return GC_malloc_atomic(bytes); });
}

char* allocateAligned(size_t bytes) {
  const auto aligned = [](void* memory) {
    return reinterpret_cast<char*>((reinterpret_cast<uintptr_t>(memory) + kAlignedTo - 1) &
                                   ~(kAlignedTo - 1));
  };
  // A large object has whole pages to itself, and needs no slack. The collector adds a byte to each
  // request, for which a power of two would get a further page.
  constexpr size_t kPageBytes = 4096;
  if (bytes >= kPageBytes) {
    void* memory = allocateUnscanned(bytes % kPageBytes == 0 ? bytes - 1 : bytes);
    if (aligned(memory) == memory) return aligned(memory);
  }
  return aligned(allocateUnscanned(bytes + kAlignedTo - Heap::kGranule));
}

WeakCell* WeakCell::to(void* target) {
  auto* cell = new (allocateUnscanned(sizeof(WeakCell))) WeakCell;
  cell->hidden_ = GC_HIDE_POINTER(target);
  allocateBy(sizeof(WeakCell), [&]() -> void* {
    auto** link = reinterpret_cast<void**>(&cell->hidden_);
    return GC_general_register_disappearing_link(link, target) == GC_NO_MEMORY ? nullptr : cell;
  });
  return cell;
}

void* WeakCell::get() const {
  // Without the lock, another thread's collection could free the target that we are revealing.
  return GC_call_with_alloc_lock(
      [](void* cell) -> void* {
        const size_t hidden = static_cast<WeakCell*>(cell)->hidden_;
        return hidden == 0 ? nullptr : GC_REVEAL_POINTER(hidden);
      },
      const_cast<WeakCell*>(this));
}

void onCollected(void* object, void (*finalize)(void* object, void* data), void* data) {
  GC_register_finalizer_no_order(object, finalize, data, nullptr, nullptr);
}

void Heap::startCollector() { collectorKind(); }

Heap::Heap() : kind_(collectorKind()) {}

void* Heap::refill(size_t bytes) {
  void** list = freeList(bytes);
  const size_t rounded = (bytes + kGranule - 1) / kGranule * kGranule;
  void* first = allocateBy(bytes, [&] {
    GC_generic_malloc_many(rounded, kind_, list);
    return *list;
  });
  if (isHeapStressed()) *static_cast<void**>(first) = nullptr;  // so that each cell is counted
  return first;
}

}  // namespace io
