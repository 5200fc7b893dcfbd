#include "runtime/addons/socket/worker_threads.h"

#include <sys/eventfd.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <span>

#include "runtime/core/descriptors.h"
#include "runtime/core/failure.h"

namespace io {
namespace {

bool canOpenDescriptors(int count) {
  if (count == 0) return true;
  const int trial = withSpareDescriptors([] { return eventfd(0, EFD_CLOEXEC); });
  if (trial < 0) return false;
  const bool canOpenRest = canOpenDescriptors(count - 1);
  close(trial);
  return canOpenRest;
}

}  // namespace

// libuv starts four threads for its first piece of work.
bool WorkerThreads::canStart() {
  static std::atomic<bool> couldBefore = false;
  if (couldBefore) return true;
  uv_thread_t trials[4];
  size_t count = 0;
  while (count < std::size(trials) &&
         uv_thread_create(&trials[count], [](void*) {}, nullptr) == 0) {
    ++count;
  }
  for (uv_thread_t& trial : std::span(trials, count)) uv_thread_join(&trial);
  return couldBefore = count == std::size(trials);
}

WorkerThreads& WorkerThreads::of(State& state) {
  auto& workers = state.extension<WorkerThreads>();
  if (!workers.isStarted_) workers.start(state);
  return workers;
}

void WorkerThreads::start(State& state) {
  EventLoop& events = EventLoop::of(state);
  // libuv takes six, and aborts if it cannot have its first pipe.
  if (!canOpenDescriptors(6)) fail("unable to start the event loop: too many open files");
  int error = uv_loop_init(&loop_);
  // Edge-triggered, since a loop that has no work left does not clear a late signal.
  if (error == 0 && !events.watch(uv_backend_fd(&loop_), EPOLLIN | EPOLLET, *this)) {
    error = uv_translate_sys_error(errno);
    uv_loop_close(&loop_);
  }
  if (error != 0) fail({"unable to start the event loop: ", uv_strerror(error)});
  isStarted_ = true;
  state.onDestroy.push_back([](State& ending) {
    uv_loop_t& loop = of(ending).loop_;
    uv_run(&loop, UV_RUN_DEFAULT);
    uv_loop_close(&loop);
  });
}

void WorkerThreads::submit(uv_work_t& work, uv_work_cb run, uv_after_work_cb finish) {
  uv_queue_work(&loop_, &work, run, finish);
  // libuv's descriptor reports nothing until the loop has run with work to wait for.
  uv_run(&loop_, UV_RUN_NOWAIT);
}

void WorkerThreads::onReady(int /*descriptor*/, uint32_t /*events*/) {
  uv_run(&loop_, UV_RUN_NOWAIT);
}

}  // namespace io
