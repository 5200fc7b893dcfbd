// The thread that gives the hottest of the quick back end's code to LLVM.
//
// It compiles the very same graph, so nothing of the runtime is involved: the old code finds the
// new entry, and jumps there. LLVM is loaded only once there is such code.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "jit/backend.h"
#include "jit/jit.h"

namespace io {

// Shared with the Compilation. When that lets go, the better code is freed.
struct Upgrade {
  std::unique_ptr<ir::Graph> graph;
  std::atomic<uint64_t> runs = 0;  // machine code counts them, without a lock
  std::atomic<void*> entry = nullptr;
  void* handle = nullptr;
  uint64_t runsSeen = 0;
};

// Whether LLVM would make much more of the graph than the quick back end does.
bool isWorthUpgrading(const ir::Graph& graph);

// Null, after a line on standard error, if the module cannot be loaded.
std::unique_ptr<Backend> loadLlvm(const JitOptions& options, const std::string& modulePath);

// Runs work on a thread that gets no signals, and that nobody waits for. Answers false if there is
// none to be had.
bool startBackgroundThread(std::function<void()> work);

class Upgrader : public std::enable_shared_from_this<Upgrader> {
public:
  Upgrader(const JitOptions& options, std::string modulePath)
      : options_(options), modulePath_(std::move(modulePath)) {}

  void add(std::shared_ptr<Upgrade> upgrade);
  void stop();

private:
  void run();
  // Null if none has run enough since the last look.
  std::shared_ptr<Upgrade> takeHottest();
  void compile(Upgrade& upgrade);

  const JitOptions options_;
  const std::string modulePath_;
  std::unique_ptr<Backend> backend_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<std::shared_ptr<Upgrade>> upgrades_;
  bool isStarted_ = false;
  bool isStopping_ = false;
};

}  // namespace io
