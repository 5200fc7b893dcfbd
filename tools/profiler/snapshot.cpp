#include "tools/profiler/snapshot.h"

#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>

namespace io {
namespace {

constexpr size_t kSavedWords = 32;

struct Machine {
  uintptr_t programCounter = 0;
  uintptr_t stackPointer = 0;
};

// Copies at most 32 registers, first those that outlast a call.
Machine readMachine([[maybe_unused]] const mcontext_t& context,
                    [[maybe_unused]] uintptr_t* registers) {
#if defined(__x86_64__)
  for (const int index : {REG_RBX, REG_R12, REG_R13, REG_R14, REG_R15, REG_RAX, REG_RCX, REG_RDX,
                          REG_RSI, REG_RDI, REG_R8, REG_R9, REG_R10, REG_R11}) {
    *registers++ = context.gregs[index];
  }
  return {static_cast<uintptr_t>(context.gregs[REG_RIP]),
          static_cast<uintptr_t>(context.gregs[REG_RSP])};
#elif defined(__aarch64__)
  std::reverse_copy(context.regs, context.regs + 29, registers);
  return {context.pc, context.sp};
#else
  return {};
#endif
}

}  // namespace

bool tryRead(void* copy, const void* address, size_t size) {
  const iovec to{copy, size};
  const iovec from{const_cast<void*>(address), size};
  return process_vm_readv(getpid(), &to, 1, &from, 1, 0) == static_cast<ssize_t>(size);
}

void Snapshot::take(const State& state, const ucontext_t& context) {
  words = {};
  calleeWords = {};
  isInCollector = io::isInCollector();
  const Machine machine = readMachine(context.uc_mcontext, &words[kSavedWords]);
  programCounter = machine.programCounter;

  const FrameLink* link = state.frame;
  for (linkCount = 0; link != nullptr && linkCount < links.size(); ++linkCount) {
    Frame frame{};
    if (!tryRead(&frame, link, sizeof(frame))) break;
    links[linkCount] = {link, frame.descriptor, frame.origin, frame.block};
    link = frame.parent;
  }
  reachesBottom = link == nullptr;

  const auto top = reinterpret_cast<uintptr_t>(state.frame);
  if (linkCount == 0 || top <= machine.stackPointer) return;
  tryRead(calleeWords.data(), reinterpret_cast<const void*>(machine.stackPointer),
          std::min(sizeof calleeWords, top - machine.stackPointer));
  const size_t count = std::min(kSavedWords, (top - machine.stackPointer) / sizeof(uintptr_t));
  if (tryRead(words.data(), reinterpret_cast<const uintptr_t*>(state.frame) - count,
              count * sizeof(uintptr_t))) {
    std::reverse(words.data(), words.data() + count);
  }
}

}  // namespace io
