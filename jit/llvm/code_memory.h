// The memory of one compiled function: its code and its constants, in a single mapping.
//
// The code reaches its constants through 32-bit offsets, which the linker truncates unchecked.
// LLVM's SectionMemoryManager maps them separately, and a large heap can come between the two.
#pragma once

#include <llvm/ExecutionEngine/RTDyldMemoryManager.h>
#include <llvm/Support/Memory.h>

namespace io {

class CodeMemory final : public llvm::RTDyldMemoryManager {
public:
  bool needsToReserveAllocationSpace() override { return true; }

  void reserveAllocationSpace(uintptr_t code, llvm::Align codeAlignment, uintptr_t constants,
                              llvm::Align constantAlignment, uintptr_t data,
                              llvm::Align dataAlignment) override {
    // The sizes leave out the 8-byte table entry that goes with each 6-byte stub in the code.
    const size_t bytes = 3 * code + constants + data + codeAlignment.value() +
                         constantAlignment.value() + dataAlignment.value();
    std::error_code error;
    block_ = llvm::sys::OwningMemoryBlock(
        Memory::allocateMappedMemory(bytes, nullptr, Memory::MF_READ | Memory::MF_WRITE, error));
  }

  uint8_t* allocateCodeSection(uintptr_t size, unsigned alignment, unsigned /*section*/,
                               llvm::StringRef /*name*/) override {
    return take(size, alignment);
  }

  // Only the linker writes to data, since our modules have no variables.
  uint8_t* allocateDataSection(uintptr_t size, unsigned alignment, unsigned /*section*/,
                               llvm::StringRef /*name*/, bool /*isReadOnly*/) override {
    return take(size, alignment);
  }

  // True if it fails.
  bool finalizeMemory(std::string* reason) override {
    const std::error_code error =
        Memory::protectMappedMemory(block_.getMemoryBlock(), Memory::MF_READ | Memory::MF_EXEC);
    if (error && reason != nullptr) *reason = error.message();
    return static_cast<bool>(error);
  }

private:
  using Memory = llvm::sys::Memory;

  uint8_t* take(size_t size, unsigned alignment) {
    const size_t start = llvm::alignTo(used_, llvm::MaybeAlign(alignment).valueOrOne());
    if (start + size > block_.allocatedSize()) return nullptr;
    used_ = start + size;
    return static_cast<uint8_t*>(block_.base()) + start;
  }

  llvm::sys::OwningMemoryBlock block_;
  size_t used_ = 0;
};

}  // namespace io
