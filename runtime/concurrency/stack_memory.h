// Address space for stacks, shared by all states. A page costs memory only once it is touched.
#pragma once

#include <cstddef>
#include <cstdint>

namespace io {

enum class StackSize : uint8_t {
  Small,  // a coroutine's first stack
  Large,  // the main coroutine's, and each further segment of a deep recursion
};

constexpr size_t kPageBytes = 4096;

constexpr size_t bytesOf(StackSize size) {
  // An odd number of pages spreads the tops of neighbouring stacks over the TLB's sets.
  return size == StackSize::Small ? 65 * kPageBytes : size_t{8} << 20;
}

// Null if the address space is used up. May run the collector, to win back abandoned stacks.
char* takeStackMemory(StackSize size);
// Also gives the pages back to the system.
void returnStackMemory(char* memory, StackSize size);

// Makes a large stack quicker to fill, at the price of up to 2 MB that it may not need.
void useHugePages(char* largeStack);

}  // namespace io
