// A timer's signal takes a snapshot and asks for a safe point, which turns it into a stack.
#include "tools/profiler/profiler.h"

#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <ctime>

#include "jit/observer.h"
#include "runtime/concurrency/interrupts.h"
#include "tools/profiler/tally.h"

namespace io {
namespace {

// The kernel looks at CPU timers only at its own ticks, and reports the periods that it skipped.
constexpr timespec kMillisecond{0, 1'000'000};

struct Sampler {
  State* state = nullptr;
  InterruptSource* source = nullptr;
  timer_t timer{};
  std::array<Snapshot, 8> snapshots{};  // since the last safe point
  size_t snapshotCount = 0;
  KnownCode code;
  Tally* tally = nullptr;  // null unless it is running
  bool printsTables = false;
  const char* foldedPath = nullptr;
  FILE* folded = nullptr;
};

void onSignal(int /*number*/, siginfo_t* info, void* context) {
  if (info->si_code != SI_TIMER) return;
  const int error = errno;
  auto& sampler = *static_cast<Sampler*>(info->si_value.sival_ptr);
  // Only one long primitive fills them all, and the last then stands for the rest of it.
  if (sampler.snapshotCount < sampler.snapshots.size()) {
    Snapshot& snapshot = sampler.snapshots[sampler.snapshotCount++];
    snapshot.take(*sampler.state, *static_cast<ucontext_t*>(context));
    snapshot.weight = 0;
  }
  sampler.snapshots[sampler.snapshotCount - 1].weight += 1 + info->si_overrun;
  sampler.source->request();
  errno = error;
}

class SignalBlock {
public:
  SignalBlock() { change(SIG_BLOCK); }
  ~SignalBlock() { change(SIG_UNBLOCK); }
  SignalBlock(const SignalBlock&) = delete;
  SignalBlock& operator=(const SignalBlock&) = delete;

private:
  static void change(int how) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPROF);
    pthread_sigmask(how, &signals, nullptr);
  }
};

void collect(State& state) {
  auto& sampler = state.extension<Sampler>();
  if (sampler.tally == nullptr) return;
  const SignalBlock block;
  sampler.source->withdraw();
  const size_t count = std::exchange(sampler.snapshotCount, 0);
  for (const Snapshot& snapshot : std::span(sampler.snapshots.data(), count)) {
    sampler.tally->add(stackOf(state, snapshot, sampler.code), snapshot.weight);
  }
}

bool startTimer(Sampler& sampler) {
  struct sigaction action{};
  action.sa_sigaction = onSignal;
  action.sa_flags = SA_SIGINFO | SA_RESTART;
  sigevent event{};
  event.sigev_notify = SIGEV_THREAD_ID;
  event.sigev_signo = SIGPROF;
  event.sigev_value.sival_ptr = &sampler;
  event._sigev_un._tid = gettid();
  const itimerspec period{kMillisecond, kMillisecond};
  return sigaction(SIGPROF, &action, nullptr) == 0 &&
         timer_create(CLOCK_THREAD_CPUTIME_ID, &event, &sampler.timer) == 0 &&
         timer_settime(sampler.timer, 0, &period, nullptr) == 0;
}

bool cannotWrite(const char* path) {
  std::fprintf(stderr, "io: unable to write the profile to '%s': %s\n", path, std::strerror(errno));
  return false;
}

}  // namespace

bool startProfiling(State& state, bool printsTables, const char* foldedPath) {
  auto& sampler = state.extension<Sampler>();
  sampler.state = &state;
  sampler.printsTables = printsTables;
  sampler.foldedPath = foldedPath;
  if (foldedPath != nullptr) {
    // Now, so that a bad path costs no run. What the file holds stays until there is a profile.
    sampler.folded = std::fopen(foldedPath, "ae");
    if (sampler.folded == nullptr) return cannotWrite(foldedPath);
  }
  sampler.source =
      &InterruptSource::add(state, InterruptSource::Urgency::WhileRunning, [](State& running) {
        collect(running);
        return running.nil;
      });
  state.extension<JitObserver>() = {[](State& running, CompiledCode& code) {
                                      running.extension<Sampler>().code.push_back(&code);
                                    },
                                    collect};
  if (!startTimer(sampler)) {
    std::fprintf(stderr, "io: unable to start the profiler's timer: %s\n", std::strerror(errno));
    return false;
  }
  sampler.tally = new Tally();
  return true;
}

bool finishProfiling(State& state) {
  auto& sampler = state.extension<Sampler>();
  if (sampler.tally == nullptr) return true;
  timer_delete(sampler.timer);
  collect(state);
  const std::unique_ptr<Tally> tally(std::exchange(sampler.tally, nullptr));
  std::fflush(stdout);  // the program's output comes first; a failure stays in ferror()
  if (sampler.printsTables) tally->printTables(stderr);
  if (sampler.folded == nullptr) return true;
  // A pipe or a terminal cannot be truncated, and need not be.
  const bool isEmptied = ftruncate(fileno(sampler.folded), 0) == 0 || errno == EINVAL;
  tally->printFolded(sampler.folded);
  const bool isWritten = isEmptied && std::ferror(sampler.folded) == 0;
  return (std::fclose(sampler.folded) == 0 && isWritten) || cannotWrite(sampler.foldedPath);
}

}  // namespace io
