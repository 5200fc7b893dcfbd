// The thread that optimises graphs and makes machine code, one at a time.
//
// It never touches the collected heap, and nobody waits for it to end.
#pragma once

#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>

#include "jit/backend.h"
#include "jit/compiled_code.h"
#include "jit/jit.h"
#include "jit/upgrader.h"

namespace io {

// The processor time that the calling thread has used.
double threadMilliseconds();

// If not, all code goes straight to LLVM. isObserved: a profiler wants to know where it came from.
bool usesQuickBackend(const JitOptions& options, bool isObserved);

class CompilerThread {
public:
  // The thread shares ownership, so that it can finish its job after the state has gone.
  static std::shared_ptr<CompilerThread> start(const JitOptions& options, std::string modulePath,
                                               bool isObserved);
  CompilerThread(const JitOptions& options, std::string modulePath, bool isObserved);

  // Whether it has started, and there is no job.
  [[nodiscard]] bool isIdle() const { return isIdle_.load(std::memory_order_acquire); }
  // Once it is idle.
  [[nodiscard]] bool isUsable() const { return isUsable_; }
  void waitUntilIdle();

  // While idle. The compilation is the thread's until it is idle again.
  void compile(Compilation& compilation, const RecordDescriptor* descriptors);
  // Frees it, and its machine code. From any thread.
  void discard(Compilation* compilation);
  void stop();

private:
  void run();
  void compileQuickly(Compilation& compilation);
  void work(Compilation& compilation);

  const JitOptions options_;
  const std::string modulePath_;
  // One of these two is set.
  std::shared_ptr<Upgrader> upgrader_;
  std::unique_ptr<Backend> backend_;
  bool isUsable_ = false;
  std::atomic<bool> isIdle_ = false;

  std::mutex mutex_;
  std::condition_variable changed_;
  Compilation* job_ = nullptr;
  uint64_t descriptors_ = 0;
  std::vector<Compilation*> discarded_;
  bool isStopping_ = false;
  bool hasStopped_ = false;
};

}  // namespace io
