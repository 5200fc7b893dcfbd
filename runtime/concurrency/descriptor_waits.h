// Waiting for descriptors without an event loop, which a script that only runs commands should not
// have to load. Once there is a loop, it watches descriptor() and calls wakeReady().
#pragma once

#include "runtime/concurrency/coroutine.h"

namespace io {

class DescriptorWaits {
public:
  static DescriptorWaits& of(State& state);

  // Lets other coroutines run until one of the descriptors, of which negative ones are ignored, is
  // readable. May return sooner, and may fail(). The caller stays in the queue, as in `wait`.
  void awaitReadable(State& state, std::span<const int> descriptors);

  // Readable whenever wakeReady() has something to do. May fail().
  int descriptor(State& state);
  void wakeReady(State& state, double seconds);

private:
  int epoll_ = -1;
  GcVector<Coroutine*> waiting_;  // indexed by descriptor
};

}  // namespace io
