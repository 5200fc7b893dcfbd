#include "jit/compiler_thread.h"

#include <pthread.h>
#include <sys/resource.h>

#include <cstdio>
#include <ctime>

#include "jit/passes/passes.h"
#include "jit/x86/lowering.h"

namespace io {
namespace {

void verifyOrAbort(const ir::Graph& graph, const char* pass) {
  const std::string faults = ir::verify(graph);
  if (faults.empty()) return;
  std::fprintf(stderr, "io: invalid IR for %s after %s:\n%s%s", graph.name.c_str(), pass,
               faults.c_str(), ir::toText(graph).c_str());
  std::abort();
}

}  // namespace

bool usesQuickBackend(const JitOptions& options, bool isObserved) {
  // Only LLVM's code has positions, names and listings. Stress runs share out their seeds.
  const bool needsLlvm =
      isObserved || options.namesCode || options.dumpLlvm || options.dumpAsm ||
      (options.stress && options.stressSeed % 4 != 0 && options.stressSeed % 4 != 3);
  return !needsLlvm && x86::isSupported();
}

double threadMilliseconds() {
  timespec used{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  return static_cast<double>(used.tv_sec) * 1e3 + static_cast<double>(used.tv_nsec) / 1e6;
}

std::shared_ptr<CompilerThread> CompilerThread::start(const JitOptions& options,
                                                      std::string modulePath, bool isObserved) {
  auto compiler = std::make_shared<CompilerThread>(options, std::move(modulePath), isObserved);
  if (!startBackgroundThread([compiler] { compiler->run(); })) {
    std::fputs("io: the JIT has no thread; interpreting\n", stderr);
    compiler->isIdle_ = compiler->hasStopped_ = true;
  }
  return compiler;
}

CompilerThread::CompilerThread(const JitOptions& options, std::string modulePath, bool isObserved)
    : options_(options), modulePath_(std::move(modulePath)) {
  if (usesQuickBackend(options, isObserved))
    upgrader_ = std::make_shared<Upgrader>(options_, modulePath_);
}

void CompilerThread::waitUntilIdle() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return isIdle(); });
}

void CompilerThread::compile(Compilation& compilation, const RecordDescriptor* descriptors) {
  const std::lock_guard lock(mutex_);
  job_ = &compilation;
  descriptors_ = reinterpret_cast<uintptr_t>(descriptors);
  isIdle_ = false;
  changed_.notify_all();
}

void CompilerThread::discard(Compilation* compilation) {
  const std::lock_guard lock(mutex_);
  if (hasStopped_) {
    delete compilation;
    return;
  }
  discarded_.push_back(compilation);
  changed_.notify_all();
}

void CompilerThread::stop() {
  const std::lock_guard lock(mutex_);
  isStopping_ = true;
  changed_.notify_all();
}

void CompilerThread::compileQuickly(Compilation& compilation) {
  x86::UpgradeAddresses addresses;
  if (!options_.stress && isWorthUpgrading(*compilation.graph)) {
    compilation.upgrade = std::make_shared<Upgrade>();
    addresses = {reinterpret_cast<uintptr_t>(&compilation.upgrade->runs),
                 reinterpret_cast<uintptr_t>(&compilation.upgrade->entry), compilation.entryCell};
  }
  compilation.entry =
      compilation.quickCode.emplace(x86::lower(*compilation.graph, addresses)).entry();
  if (compilation.upgrade == nullptr) return;
  compilation.upgrade->graph = std::move(compilation.graph);
  upgrader_->add(compilation.upgrade);
}

void CompilerThread::work(Compilation& compilation) {
  const double start = threadMilliseconds();
  ir::Graph& graph = *compilation.graph;
  try {
    ir::optimize(graph, options_.stress ? verifyOrAbort : nullptr);
    if (options_.dumpIr)
      std::fprintf(stderr, "IR of %s\n%s", graph.name.c_str(), ir::toText(graph).c_str());
    describeStates(graph, compilation.states, descriptors_, sizeof(RecordDescriptor));
    compilation.vectorPlans = std::move(graph.vectorPlans);
    if (upgrader_ != nullptr) compileQuickly(compilation);
  } catch (const std::bad_alloc&) {
    return;  // without an entry, so the code stays in the interpreter
  }
  if (upgrader_ == nullptr) {
    const MachineCode code = backend_->compile(graph, compilation.positions.get());
    compilation.entry = code.entry;
    compilation.handle = code.handle;
  }
  compilation.graph.reset();
  compilation.milliseconds += threadMilliseconds() - start;
}

void CompilerThread::run() {
  // Where the two share a core, the program comes first. On Linux this affects only this thread.
  if (!options_.stress) setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + 5);
  if (upgrader_ == nullptr) backend_ = loadLlvm(options_, modulePath_);
  isUsable_ = upgrader_ != nullptr || backend_ != nullptr;
  std::unique_lock lock(mutex_);
  while (true) {
    if (Compilation* job = std::exchange(job_, nullptr)) {
      lock.unlock();
      work(*job);
      lock.lock();
    }
    for (Compilation* dead : std::exchange(discarded_, {})) {
      if (dead->handle != nullptr) backend_->release(dead->handle);
      delete dead;
    }
    isIdle_.store(true, std::memory_order_release);
    changed_.notify_all();
    if (isStopping_) break;
    changed_.wait(lock, [&] { return job_ != nullptr || !discarded_.empty() || isStopping_; });
  }
  hasStopped_ = true;
  lock.unlock();
  if (upgrader_ != nullptr) upgrader_->stop();
  backend_.reset();
}

}  // namespace io
