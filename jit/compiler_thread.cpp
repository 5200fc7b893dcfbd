#include "jit/compiler_thread.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sys/resource.h>

#include <csignal>
#include <cstdio>
#include <ctime>
#include <thread>

#include "jit/passes/passes.h"
#include "runtime/core/module_directory.h"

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

double threadMilliseconds() {
  timespec used{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  return static_cast<double>(used.tv_sec) * 1e3 + static_cast<double>(used.tv_nsec) / 1e6;
}

std::shared_ptr<CompilerThread> CompilerThread::start(const JitOptions& options,
                                                      std::string modulePath) {
  auto compiler = std::make_shared<CompilerThread>(options, std::move(modulePath));
  // The new thread inherits this mask, so signals go to the threads that run Io.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  try {
    std::thread([compiler] { compiler->run(); }).detach();
  } catch (const std::system_error& error) {
    std::fprintf(stderr, "io: the JIT has no thread (%s); interpreting\n", error.what());
    compiler->isIdle_ = compiler->hasStopped_ = true;
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return compiler;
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

void CompilerThread::loadBackend() {
  void* module = openModule(modulePath_.c_str());
  void* create = module != nullptr ? dlsym(module, kCreateBackendName) : nullptr;
  if (create == nullptr) {
    std::fprintf(stderr, "io: the JIT is not available (%s); interpreting\n", dlerror());
    return;
  }
  // Unoptimised code is made several times faster, which lets a stress run try more programs.
  const bool optimizes = !options_.stress || options_.stressSeed % 4 == 1;
  const BackendOptions options{options_.dumpLlvm, options_.dumpAsm, options_.stress, optimizes,
                               options_.namesCode};
  backend_.reset(reinterpret_cast<CreateBackend>(create)(&options));
}

void CompilerThread::work(Compilation& compilation) {
  const double start = threadMilliseconds();
  ir::Graph& graph = *compilation.graph;
  try {
    ir::optimize(graph, options_.stress ? verifyOrAbort : nullptr);
    if (options_.dumpIr)
      std::fprintf(stderr, "IR of %s\n%s", graph.name.c_str(), ir::toText(graph).c_str());
    describeStates(graph, compilation.states, descriptors_, sizeof(RecordDescriptor));
  } catch (const std::bad_alloc&) {
    return;  // without an entry, so the code stays in the interpreter
  }
  const MachineCode code = backend_->compile(graph, compilation.positions.get());
  compilation.entry = code.entry;
  compilation.handle = code.handle;
  compilation.vectorPlans = std::move(graph.vectorPlans);
  compilation.graph.reset();
  compilation.milliseconds += threadMilliseconds() - start;
}

void CompilerThread::run() {
  // Where the two share a core, the program comes first. On Linux this affects only this thread.
  if (!options_.stress) setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + 5);
  loadBackend();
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
  backend_.reset();
}

}  // namespace io
