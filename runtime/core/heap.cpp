#include "runtime/core/heap.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

namespace io {
namespace {

// A script that allocates less than this never collects, and pays only for the pages it touches.
constexpr size_t kLeastBytesBetweenCollections = size_t{16} << 20;

void* orThrow(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

// Starts the collector once per process and answers the kind of the free lists' objects. The normal
// kind would leave their last word unscanned, as padding that they do not have.
int collectorKind() {
  static const int kind = [] {
    GC_set_no_dls(1);  // no global holds a Value, and LLVM's data is large
    GC_set_all_interior_pointers(1);
    GC_INIT();
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_set_min_bytes_allocd(kLeastBytesBetweenCollections);
    GC_set_free_space_divisor(2);
    GC_expand_hp(kLeastBytesBetweenCollections);
    return static_cast<int>(GC_new_kind(GC_new_free_list(), GC_DS_LENGTH, 1, 1));
  }();
  return kind;
}

}  // namespace

void* allocateScanned(size_t bytes) { return orThrow(GC_malloc(bytes)); }

void* allocateUnscanned(size_t bytes) { return orThrow(GC_malloc_atomic(bytes)); }

WeakCell* WeakCell::to(void* target) {
  auto* cell = new (allocateUnscanned(sizeof(WeakCell))) WeakCell;
  cell->hidden_ = GC_HIDE_POINTER(target);
  if (GC_general_register_disappearing_link(reinterpret_cast<void**>(&cell->hidden_), target) ==
      GC_NO_MEMORY) {
    throw std::bad_alloc();
  }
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
  GC_generic_malloc_many((bytes + kGranule - 1) / kGranule * kGranule, kind_, list);
  return orThrow(*list);
}

}  // namespace io
