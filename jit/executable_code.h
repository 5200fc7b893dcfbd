// Pages that hold one piece of machine code. They are never writable and executable at once.
#pragma once

#include <cstdint>
#include <span>

namespace io {

class ExecutableCode {
public:
  // The entry is null if the system refuses.
  explicit ExecutableCode(std::span<const uint8_t> bytes);
  ExecutableCode(const ExecutableCode&) = delete;
  ~ExecutableCode();

  [[nodiscard]] void* entry() const { return entry_; }

private:
  void* pages_ = nullptr;
  size_t size_ = 0;
  void* entry_ = nullptr;
};

}  // namespace io
