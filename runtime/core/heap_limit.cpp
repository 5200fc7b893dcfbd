#include "runtime/core/heap_limit.h"

#include <gc/gc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <mutex>

#include "runtime/core/failure.h"

namespace io {
namespace {

constexpr size_t kReserveBytes = size_t{8} << 20;
constexpr size_t kLargestFromReserve = kReserveBytes / 2;
constexpr size_t kBallastPieceBytes = size_t{60} << 10;
// A program that catches the exception and frees nothing gets this many reserves, and then ends.
constexpr size_t kMostReserves = 8;
// Collections that each make room for less than a sixteenth of the heap only put off the end.
constexpr int kMostFutileCollections = 3;
constexpr size_t kFutileShare = 16;

[[gnu::tls_model("initial-exec")]] constinit thread_local State* allocatingState = nullptr;

size_t addressSpaceLimit() {
  rlimit limit{};
  return getrlimit(RLIMIT_AS, &limit) == 0 ? limit.rlim_cur : SIZE_MAX;
}

// The collector may crash if it has a block and no address space for the block's header.
size_t mostThatFits() {
  const size_t space = addressSpaceLimit();
  FILE* file = space != SIZE_MAX ? std::fopen("/proc/self/statm", "re") : nullptr;
  if (file == nullptr) return SIZE_MAX;
  size_t pages = 0;
  const bool isKnown = std::fscanf(file, "%zu", &pages) == 1;
  std::fclose(file);
  if (!isKnown) return SIZE_MAX;
  const size_t unused = space - std::min(space, pages * sysconf(_SC_PAGESIZE));
  const size_t room = GC_get_heap_size() + unused;
  const size_t forHeaders = room / 6;
  const size_t forStacksAndTables = std::min(room / 5, size_t{24} << 20);
  return room - forHeaders - forStacksAndTables;
}

size_t controlGroupLimit() {
  for (const char* path : {"/sys/fs/cgroup/memory.max",  // as a container sees its own
                           "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    FILE* file = std::fopen(path, "re");
    if (file == nullptr) continue;
    size_t bytes = 0;
    const bool isLimited = std::fscanf(file, "%zu", &bytes) == 1;
    std::fclose(file);
    return isLimited ? bytes : SIZE_MAX;
  }
  return SIZE_MAX;
}

// The first reserve is the right to grow beyond the limit. The collector never gives that back, so
// once the program has freed memory, as much is set aside inside the heap, as ballast.
class Limit {
public:
  void set(size_t bytes) {
    const std::lock_guard lock(mutex_);
    // Deep stacks may take all the address space that the reserves would need.
    if (cushion_ == nullptr && reservesGiven_ == 0 && addressSpaceLimit() != SIZE_MAX) {
      void* memory = mmap(nullptr, kCushionBytes, PROT_NONE,
                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
      if (memory != MAP_FAILED) cushion_ = static_cast<char*>(memory);
    }
    bytes_ = std::min(bytes, mostThatFits());
    GC_set_max_heap_size(bytes_ + reservesGiven_ * kReserveBytes);
  }
  size_t get() {
    const std::lock_guard lock(mutex_);
    return bytes_;
  }

  // Answers whether the collections have become futile.
  bool collect() {
    GC_gcollect();
    GC_invoke_finalizers();
    const std::lock_guard lock(mutex_);
    const size_t total = GC_get_total_bytes();
    const bool wasFutile =
        total - std::exchange(totalBytes_, total) < GC_get_heap_size() / kFutileShare;
    futileCollections_ = wasFutile ? futileCollections_ + 1 : 0;
    if (futileCollections_ < kMostFutileCollections) return false;
    futileCollections_ = 0;
    return true;
  }

  void openReserve() {
    const std::lock_guard lock(mutex_);
    isOpen_ = true;
    collections_ = GC_get_gc_no();
    if (ballast_ != nullptr) return dropBallast(std::exchange(ballast_, nullptr));
    if (cushion_ != nullptr && reservesGiven_ < kCushionBytes / kSliceBytes)
      munmap(cushion_ + reservesGiven_ * kSliceBytes, kSliceBytes);
    ++reservesGiven_;
    GC_set_max_heap_size(std::max(GC_get_heap_size() + GC_get_unmapped_bytes(), bytes_) +
                         kReserveBytes);
  }

  [[nodiscard]] bool isOpen() const { return isOpen_.load(std::memory_order_relaxed); }

  // Tries once after each collection, and gives up unless twice the reserve is free.
  [[gnu::noinline]] void refillReserve() {
    if (collections_ == GC_get_gc_no()) return;
    collections_ = GC_get_gc_no();
    // Allocating may run finalizers, so the lock is not held meanwhile.
    Piece* ballast = takeBallast();
    Piece* margin = ballast != nullptr ? takeBallast() : nullptr;
    const bool fits = margin != nullptr;
    dropBallast(margin);
    const std::lock_guard lock(mutex_);
    if (fits) {
      std::swap(ballast, ballast_);
      isOpen_ = false;
    }
    dropBallast(ballast);
    collections_ = GC_get_gc_no();
  }

  bool isSpent() {
    const std::lock_guard lock(mutex_);
    return reservesGiven_ > kMostReserves;
  }

private:
  // A reserve is of no use without room for the collector's headers of its blocks.
  static constexpr size_t kSliceBytes = kReserveBytes + kReserveBytes / 8;
  static constexpr size_t kCushionBytes = (kMostReserves + 1) * kSliceBytes;

  struct Piece {
    Piece* next;
  };

  static Piece* takeBallast() {
    Piece* first = nullptr;
    for (size_t bytes = 0; bytes < kReserveBytes; bytes += kBallastPieceBytes) {
      void* memory = GC_malloc_atomic_uncollectable(kBallastPieceBytes);
      if (memory == nullptr) {
        dropBallast(first);
        return nullptr;
      }
      first = new (memory) Piece{first};
    }
    return first;
  }
  static void dropBallast(Piece* piece) {
    while (piece != nullptr) GC_free(std::exchange(piece, piece->next));
  }

  std::atomic<bool> isOpen_ = false;
  std::atomic<GC_word> collections_ = 0;
  std::mutex mutex_;
  size_t bytes_ = 0;
  size_t reservesGiven_ = 0;
  size_t totalBytes_ = 0;  // allocated up to the last collection at the limit
  int futileCollections_ = 0;
  Piece* ballast_ = nullptr;
  char* cushion_ = nullptr;
};

constinit Limit limit;

void interrupt(State& state) {
  state.interruptRequested = true;
  __atomic_store_n(&state.stackLimit, reinterpret_cast<const char*>(INTPTR_MAX), __ATOMIC_SEQ_CST);
}

}  // namespace

void setHeapLimit(size_t bytes) { limit.set(bytes); }

size_t heapLimit() { return limit.get(); }

size_t defaultHeapLimit() {
  const size_t machine = static_cast<size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  return std::min({machine, controlGroupLimit(), addressSpaceLimit()}) / 4 * 3;
}

AllocatingScope::AllocatingScope(State& state) : outer_(std::exchange(allocatingState, &state)) {}

AllocatingScope::~AllocatingScope() { allocatingState = outer_; }

void refillReserveIfDue() {
  if (limit.isOpen()) limit.refillReserve();
}

void* allocateWhenFull(size_t bytes, void* (*allocate)(const void* request), const void* request) {
  if (bytes > limit.get()) throw std::bad_alloc();
  const bool isFutile = limit.collect();
  refillReserveIfDue();
  void* memory = allocate(request);
  if (bytes > kLargestFromReserve) return memory != nullptr ? memory : throw std::bad_alloc();
  if (memory != nullptr && !isFutile) return memory;

  if (memory == nullptr) {
    limit.openReserve();
    memory = allocate(request);
  }
  if (memory == nullptr) {  // the ballast's pieces were too small
    limit.openReserve();
    memory = allocate(request);
  }
  State* const state = allocatingState;
  if (memory == nullptr || state == nullptr) throw std::bad_alloc();
  // A stop passes no safe point on its way out, and nothing there could take a failure.
  if (state->isOutOfMemory && state->stop == Stop::None) throw std::bad_alloc();
  state->isOutOfMemory = true;
  interrupt(*state);
  return memory;
}

Value raiseOutOfMemory(State& state) {
  interrupt(state);  // other sources may be waiting too
  state.isOutOfMemory = false;
  if (!limit.isSpent()) return raiseError(state, "out of memory");
  std::fputs("io: out of memory, and the program frees none\n", stderr);
  return state.stopWith(Stop::Unwind, Value(1));
}

}  // namespace io
