#include "jit/upgrader.h"

#include <dlfcn.h>
#include <sys/resource.h>
#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <thread>

#include "jit/compiler_thread.h"
#include "runtime/core/module_directory.h"

namespace io {
namespace {

using namespace std::chrono_literals;

// Merely having loaded LLVM costs a process milliseconds when it ends.
constexpr auto kFirstPause = 20ms;
constexpr auto kLongestPause = 500ms;
constexpr uint64_t kRunsBeforeUpgrading = 3'000'000;

}  // namespace

bool isWorthUpgrading(const ir::Graph& graph) {
  // LLVM is better at arithmetic and at loops, and no better at calls.
  double arithmetic = 0;
  double calls = 0;
  for (const ir::Block* block : graph.blocks) {
    const double weight = block->loop != nullptr ? 8 : 1;
    for (const ir::Node* node : block->nodes) {
      if (node->is(ir::kArithmetic) || node->op == ir::Op::LoadItem ||
          node->op == ir::Op::StoreItem)
        arithmetic += weight;
      if (node->op == ir::Op::Call || node->op == ir::Op::Query || node->op == ir::Op::Helper)
        calls += weight;
    }
  }
  return !graph.chains.empty() || (arithmetic >= 3 && arithmetic > calls);
}

std::unique_ptr<Backend> loadLlvm(const JitOptions& options, const std::string& modulePath) {
  void* module = openModule(modulePath.c_str());
  void* create = module != nullptr ? dlsym(module, kCreateBackendName) : nullptr;
  if (create == nullptr) {
    std::fprintf(stderr, "io: the JIT is not available (%s); interpreting\n", dlerror());
    return nullptr;
  }
  // Unoptimised code is made several times faster, which lets a stress run try more programs.
  const bool optimizes = !options.stress || options.stressSeed % 4 == 1;
  const BackendOptions settings{options.dumpLlvm, options.dumpAsm, options.stress, optimizes,
                                options.namesCode};
  return std::unique_ptr<Backend>(reinterpret_cast<CreateBackend>(create)(&settings));
}

bool startBackgroundThread(std::function<void()> work) {
  // The new thread inherits this mask, so signals go to the threads that run Io.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  bool isStarted = true;
  try {
    std::thread(std::move(work)).detach();
  } catch (const std::system_error&) {
    isStarted = false;
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return isStarted;
}

void Upgrader::add(std::shared_ptr<Upgrade> upgrade) {
  const std::lock_guard lock(mutex_);
  if (!isStarted_) isStarted_ = startBackgroundThread([self = shared_from_this()] { self->run(); });
  if (isStarted_) upgrades_.push_back(std::move(upgrade));
}

void Upgrader::stop() {
  const std::lock_guard lock(mutex_);
  isStopping_ = true;
  changed_.notify_all();
}

std::shared_ptr<Upgrade> Upgrader::takeHottest() {
  std::erase_if(upgrades_, [&](const std::shared_ptr<Upgrade>& each) {
    if (each.use_count() == 1 && each->handle != nullptr)
      backend_->release(std::exchange(each->handle, nullptr));
    return each.use_count() == 1 && each->handle == nullptr;
  });
  std::shared_ptr<Upgrade> hottest;
  uint64_t most = 0;
  for (const std::shared_ptr<Upgrade>& each : upgrades_) {
    if (each->graph == nullptr) continue;
    const uint64_t runs = each->runs.load(std::memory_order_relaxed);
    const uint64_t recent = runs - std::exchange(each->runsSeen, runs);
    // A pass over vectors takes long, so few are enough.
    const bool isHot = runs >= (each->graph->chains.empty() ? kRunsBeforeUpgrading : 1);
    if (isHot && recent > most) {
      most = recent;
      hottest = each;
    }
  }
  return hottest;
}

void Upgrader::compile(Upgrade& upgrade) {
  const double start = threadMilliseconds();
  const MachineCode code = backend_->compile(*upgrade.graph, nullptr);
  upgrade.handle = code.handle;
  upgrade.entry.store(code.entry, std::memory_order_release);
  if (options_.stats && code.entry != nullptr) {
    std::fprintf(stderr, "[jit] optimised %s: %.1f ms\n", upgrade.graph->name.c_str(),
                 threadMilliseconds() - start);
  }
  upgrade.graph.reset();
}

void Upgrader::run() {
  // The program and the quick back end come first. On Linux this affects only this thread.
  setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + 5);
  std::unique_lock lock(mutex_);
  for (auto pause = kFirstPause; !changed_.wait_for(lock, pause, [&] { return isStopping_; });) {
    const std::shared_ptr<Upgrade> hottest = takeHottest();
    pause = hottest != nullptr ? 1ms : std::min(pause + pause / 4 + 1ms, kLongestPause);
    if (hottest == nullptr) continue;
    lock.unlock();
    if (backend_ == nullptr) backend_ = loadLlvm(options_, modulePath_);
    if (backend_ != nullptr) compile(*hottest);
    lock.lock();
    if (backend_ == nullptr) break;
  }
  lock.unlock();
  backend_.reset();
}

}  // namespace io
