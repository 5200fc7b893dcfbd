// What a signal handler can learn about running Io code.
//
// A signal may come while a frame is half built or a stack is being swapped. So the handler only
// copies words, in a way that cannot fault, and nothing here is trusted until it has been checked.
#pragma once

#include <ucontext.h>

#include <array>

#include "runtime/eval/frame.h"

namespace io {

struct Snapshot {
  struct Link {
    const FrameLink* address;
    const FrameDescriptor* descriptor;
    const CallOrigin* origin;  // these two mean something only in an interpreter's frame
    const Block* block;
  };

  // Async-signal-safe.
  void take(const State& state, const ucontext_t& context);

  uint64_t weight;  // in periods of the timer
  uintptr_t programCounter;
  bool isInCollector;
  std::array<Link, 16> links;  // innermost first
  size_t linkCount;
  bool reachesBottom;
  // Where the interpreter's current instruction may be, likeliest first: the words that a callee
  // of the innermost frame has saved, then the machine's registers.
  std::array<uintptr_t, 64> words;
  // The top of the native stack, below the innermost frame: where a return address may be.
  std::array<uintptr_t, 96> calleeWords;
};

// Answers false, instead of faulting, if the memory cannot be read. Async-signal-safe.
bool tryRead(void* copy, const void* address, size_t size);

}  // namespace io
