// Takes the runtime's allocations from malloc, through the linker's --wrap.
//
// To ASan, the collector's heap is one valid block. Here each allocation has its exact size and
// guard zones of its own, and lives until its state is destroyed. The collector never runs, so it
// does not matter that it cannot see into ASan's fake stacks.
#include <gc/gc.h>
#include <sanitizer/asan_interface.h>

#include <cstring>
#include <vector>

#include "runtime/core/state.h"
#include "runtime/library/library.h"
#include "tests/fuzz/fuzzer.h"

namespace {

// Anything larger is refused, as on a machine that is short of memory.
constexpr size_t kLargestAllocation = size_t{1} << 20;

std::vector<void*>& allocations() {
  static auto* const all = new std::vector<void*>;
  return *all;
}

void* allocate(size_t bytes, int filler) {
  void* memory = bytes <= kLargestAllocation ? std::malloc(bytes) : nullptr;
  if (memory == nullptr) return nullptr;
  allocations().push_back(memory);
  return std::memset(memory, filler, bytes);
}

bool isGuarded(void* memory, size_t bytes) {
  return __asan_address_is_poisoned(static_cast<char*>(memory) + bytes) != 0;
}

}  // namespace

extern "C" {

void* __wrap_GC_malloc(size_t bytes) { return allocate(bytes, 0); }

// Not zero, so that a parser which relies on what it never wrote goes wrong.
void* __wrap_GC_malloc_atomic(size_t bytes) {
  constexpr size_t kPageBytes = 4096;  // allocateAligned may use the last byte of a page
  return allocate(bytes % kPageBytes == kPageBytes - 1 ? bytes + 1 : bytes, 0xA5);
}

int __wrap_GC_general_register_disappearing_link(void** /*link*/, const void* /*target*/) {
  return GC_SUCCESS;
}

// Heap::refill, with a list of one cell.
void* __wrap__ZN2io4Heap6refillEm(io::Heap* heap, size_t bytes) {
  return *heap->freeList(bytes) = allocate(bytes, 0);
}

// State::destroy. Only one state lives at a time.
void __real__ZN2io5State7destroyEPS0_(io::State* state);
void __wrap__ZN2io5State7destroyEPS0_(io::State* state) {
  __real__ZN2io5State7destroyEPS0_(state);
  for (void* memory : allocations()) std::free(memory);
  allocations().clear();
}

// If the runtime comes to allocate in another way, the fuzzers must not go blind unnoticed.
int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  constexpr size_t kBytes = 21;
  io::State* state = io::createState();
  GC_disable();
  void* cell = state->heap.allocate(kBytes);
  fuzz::require(isGuarded(cell, kBytes) && isGuarded(io::allocateScanned(kBytes), kBytes) &&
                    isGuarded(io::allocateUnscanned(kBytes), kBytes),
                "ASan sees the end of every allocation");
  io::State::destroy(state);
  fuzz::require(isGuarded(cell, 0), "a state's memory ends with it");
  return 0;
}

}  // extern "C"
