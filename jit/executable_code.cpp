#include "jit/executable_code.h"

#include <sys/mman.h>
#include <algorithm>
#include <atomic>

namespace io {

ExecutableCode::ExecutableCode(std::span<const uint8_t> bytes) {
  // Entries at the start of their pages would all compete for the same lines of the cache.
  static std::atomic<size_t> count = 0;
  const size_t offset = count++ * 11 % 32 * 64;
  size_ = offset + bytes.size();
  pages_ = mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages_ == MAP_FAILED) return;
  uint8_t* start = static_cast<uint8_t*>(pages_) + offset;
  std::ranges::copy(bytes, start);
  if (mprotect(pages_, size_, PROT_READ | PROT_EXEC) == 0) entry_ = start;
}

ExecutableCode::~ExecutableCode() {
  if (pages_ != MAP_FAILED) munmap(pages_, size_);
}

}  // namespace io
