// libuv's thread pool, for calls that block. A state's libuv loop only collects finished work, when
// the EventLoop says that there is some.
#pragma once

#include <uv.h>

#include "runtime/concurrency/event_loop.h"

namespace io {

class WorkerThreads final : private DescriptorListener {
public:
  // libuv aborts if it cannot start its threads, so ask first.
  static bool canStart();
  // May fail().
  static WorkerThreads& of(State& state);

  // Calls run on another thread, then finish on the state's. The caller keeps work alive.
  void submit(uv_work_t& work, uv_work_cb run, uv_after_work_cb finish);

private:
  void start(State& state);
  void onReady(int descriptor, uint32_t events) override;

  bool isStarted_ = false;
  uv_loop_t loop_{};
};

}  // namespace io
