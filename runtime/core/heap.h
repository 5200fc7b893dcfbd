// Memory owned by the Boehm collector.
//
// The collector scans stacks and its own heap, and nothing else: not malloc'd memory, not globals.
// So whatever holds a Value or an Object* is allocated here. No destructor ever runs.
//
// A suspended coroutine may be dropped, and a continuation may return through a C++ frame twice.
// Code that evaluates Io therefore keeps no owning object (std::string, std::vector, a lock) on the
// stack meanwhile; GcVector and Text own nothing and are safe.
#pragma once

#include <cassert>
#include <cstddef>
#include <new>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "runtime/core/effect_counts.h"

namespace io {

// Whether this thread is inside the collector, to allocate or to collect. Async-signal-safe once
// the thread has allocated.
bool isInCollector();

// These may throw std::bad_alloc, which a primitive's caller turns into an Io exception; see
// heap_limit.h for when.
void* allocateScanned(size_t bytes);    // zeroed
void* allocateUnscanned(size_t bytes);  // not zeroed; for memory without pointers
inline constexpr size_t kAlignedTo = 64;
char* allocateAligned(size_t bytes);  // unscanned; a pointer past its end does not keep it alive

template <class T, class... Arguments>
T* gcNew(Arguments&&... arguments) {
  return new (allocateScanned(sizeof(T))) T{std::forward<Arguments>(arguments)...};
}

template <class T>
T* gcArray(size_t count) {
  if (count > (size_t{1} << 56) / sizeof(T)) throw std::bad_alloc();
  if constexpr (std::is_arithmetic_v<T>) {
    return static_cast<T*>(allocateUnscanned(count * sizeof(T)));
  } else {
    return static_cast<T*>(allocateScanned(count * sizeof(T)));
  }
}

template <class T>
struct GcAllocator {
  using value_type = T;
  GcAllocator() = default;
  template <class Other>
  GcAllocator(const GcAllocator<Other>& /*other*/) {}
  T* allocate(size_t count) { return gcArray<T>(count); }
  void deallocate(T* /*items*/, size_t /*count*/) {}
  friend bool operator==(GcAllocator, GcAllocator) { return true; }
};

template <class T>
using GcVector = std::vector<T, GcAllocator<T>>;

// UTF-8 text under construction.
using Text = std::basic_string<char, std::char_traits<char>, GcAllocator<char>>;

// A reference that does not keep its target alive. Make one with to().
class WeakCell {
public:
  static WeakCell* to(void* target);
  [[nodiscard]] void* get() const;  // null once the target is collected

private:
  size_t hidden_ = 0;
};

// Calls finalize(object, data) some time after object, the start of an allocation, is unreachable.
// It may run on any thread, so it frees outside resources only and never touches a State.
void onCollected(void* object, void (*finalize)(void* object, void* data), void* data = nullptr);

// One state's free lists: allocating a small object is a pop, which compiled code inlines.
class Heap {
public:
  static constexpr size_t kGranule = 16;
  static constexpr size_t kLargestSmall = 256;

  static void startCollector();
  Heap();

  // Zeroed and scanned. bytes is not 0.
  void* allocate(size_t bytes) {
    assert(bytes != 0);
    countEffect(&EffectCounts::allocations);
    if (bytes > kLargestSmall) return allocateScanned(bytes);
    void** list = freeList(bytes);
    void* cell = *list != nullptr ? *list : refill(bytes);
    *list = *static_cast<void**>(cell);
    *static_cast<void**>(cell) = nullptr;
    return cell;
  }

  void** freeList(size_t bytes) { return &freeLists_[(bytes + kGranule - 1) / kGranule]; }
  // Fills the empty list for this size, and answers its first cell without taking it.
  void* refill(size_t bytes);

private:
  void* freeLists_[kLargestSmall / kGranule + 1] = {};
  int kind_;
};

}  // namespace io
