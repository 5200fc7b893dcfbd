#include "tools/iobench/measure.h"

#include <sched.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <ctime>

namespace iobench {
namespace {

constexpr int kMostBatches = 4;

// A few milliseconds of loads, stores and arithmetic. Several chains run at once so that, like a
// real program, it slows down when a neighbour shares the core. A change needs a new format
// version.
double timeReferenceWork() {
  constexpr uint32_t kCells = 4096;
  volatile uint32_t cells[kCells] = {};
  uint32_t a = 1, b = 2, c = 3;
  const double start = secondsOn(CLOCK_THREAD_CPUTIME_ID);
  for (uint32_t i = 0; i < 2'000'000; ++i) {
    a += cells[i % kCells] ^ i;
    b ^= cells[(i * 5 + 1024) % kCells] + a;
    c += cells[(i * 9 + 2048) % kCells] >> 3;
    cells[(i + 3072) % kCells] = a + b + c;
  }
  return secondsOn(CLOCK_THREAD_CPUTIME_ID) - start;
}

// How fast the core was that ran the process: on a shared host, each core has its own neighbours.
// A longer process gets a longer look.
double timeReferenceAfter(const Outcome& outcome) {
  cpu_set_t usable, one;
  CPU_ZERO(&one);
  const bool moves = outcome.lastCore >= 0 && sched_getaffinity(0, sizeof usable, &usable) == 0;
  if (moves) {
    CPU_SET(outcome.lastCore, &one);
    sched_setaffinity(0, sizeof one, &one);
  }
  double total = 0;
  int count = 0;
  for (; count == 0 || total < std::min(outcome.seconds / 10, 0.1); ++count) {
    total += timeReferenceWork();
  }
  if (moves) sched_setaffinity(0, sizeof usable, &usable);
  return total / count;
}

// The rest of the first line that starts with the key, after its colon.
std::string fieldOf(const std::string& text, std::string_view key) {
  for (const std::string& line : split(text, '\n')) {
    const size_t colon = line.find(": ");
    if (line.starts_with(key) && colon != std::string::npos) return line.substr(colon + 2);
  }
  return {};
}

Words withJitStatistics(Words command) {
  const auto flag = std::find(command.begin(), command.end(), "--jit");
  if (flag != command.end()) command.insert(flag + 1, "--jit-stats");
  return command;
}

void record(const Outcome& outcome, Benchmark& benchmark) {
  benchmark.seconds.push_back(outcome.seconds);
  benchmark.waitSeconds.push_back(outcome.waitSeconds);
  benchmark.cpuSeconds.push_back(outcome.cpuSeconds);
  benchmark.peakKilobytes.push_back(outcome.peakKilobytes);
  const size_t total = outcome.errors.rfind("[jit] total: ");
  if (total == std::string::npos) return;
  unsigned compilations = 0, deoptimisations = 0;
  double milliseconds = 0;
  if (std::sscanf(&outcome.errors[total], "[jit] total: %9u compilations, %lf ms, %9u deopt",
                  &compilations, &milliseconds, &deoptimisations) == 3 &&
      milliseconds >= 0 && milliseconds < 1e12) {
    benchmark.compilations.push_back(compilations);
    benchmark.compileMilliseconds.push_back(milliseconds);
    benchmark.deoptimisations.push_back(deoptimisations);
  }
}

// A terminal gets one line that changes, and a log gets a line for each round.
class Progress {
public:
  explicit Progress(const Schedule& schedule)
      : schedule_(schedule), live_(!schedule.quiet && isatty(STDERR_FILENO) != 0) {}

  void startRound(int round, int rounds) {
    stage_ = round < 0 ? format("warm-up %d/%d", round + schedule_.warmups + 1, schedule_.warmups)
                       : format("round %d/%d", round + 1, rounds);
    if (!live_ && !schedule_.quiet) std::fprintf(stderr, "%s\n", stage_.c_str());
  }
  void show(const std::string& name) const {
    if (live_) std::fprintf(stderr, "\r\033[K%s: %.50s", stage_.c_str(), printable(name).c_str());
  }
  void clear() const {
    if (live_) std::fputs("\r\033[K", stderr);
  }
  void tell(const std::string& news) const {
    clear();
    std::fprintf(stderr, "%s\n", printable(news).c_str());
  }

private:
  const Schedule& schedule_;
  bool live_;
  std::string stage_;
};

}  // namespace

Results describeSetting(const Words& command) {
  Results results;
  Machine& machine = results.machine;
  if (access("/proc/cpuinfo", R_OK) == 0) {
    const std::string processors = readFile("/proc/cpuinfo");
    machine.cpu = fieldOf(processors, "model name");
    if (machine.cpu.empty()) machine.cpu = fieldOf(processors, "CPU part");  // on Arm
  }
  cpu_set_t usable;
  if (sched_getaffinity(0, sizeof usable, &usable) == 0) machine.cores = CPU_COUNT(&usable);
  utsname system{};
  uname(&system);
  machine.system = join({system.sysname, system.release, system.machine}, " ");

  const time_t now = time(nullptr);
  tm parts{};
  char date[32];
  std::strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
  results.date = date;

  if (command.empty()) return results;
  Words query = command;
  query.emplace_back("--version");
  if (const Outcome answer = runProcess(query, 10); answer.failure.empty()) {
    results.version = answer.output.substr(0, answer.output.find('\n'));
    machine.simd = fieldOf(answer.output, "SIMD target");
  }
  return results;
}

std::vector<Results> measure(const std::vector<Words>& commands, const std::vector<Case>& cases,
                             const Schedule& schedule, const Doubts& doubts) {
  // A command that is complete in itself may not be Io, so it gets no flags from us.
  const bool runsScripts = !cases.front().script.empty();
  const std::string pairing = commands.size() > 1 ? format("%ld-%d", time(nullptr), getpid()) : "";
  std::vector<Results> sides;
  for (const Words& command : commands) {
    Results& side = sides.emplace_back(describeSetting(runsScripts ? command : Words{}));
    side.command = command;
    side.pairing = pairing;
    for (const Case& each : cases) {
      Benchmark& benchmark = side.benchmarks.emplace_back();
      benchmark.name = each.name;
      benchmark.arguments = each.arguments;
    }
  }

  Progress progress(schedule);
  int rounds = schedule.runs;
  Words doubted;
  for (int round = -schedule.warmups; round < rounds; ++round) {
    progress.startRound(round, rounds);
    for (size_t index = 0; index < cases.size(); ++index) {
      const Case& each = cases[index];
      if (!doubted.empty() && !contains(doubted, each.name)) continue;
      progress.show(each.name);
      Words outputs;
      for (size_t turn = 0; turn < sides.size(); ++turn) {
        // The order flips each round, so that neither side always runs on warmer caches.
        Results& side = sides[round % 2 == 0 ? turn : sides.size() - 1 - turn];
        Benchmark& benchmark = side.benchmarks[index];
        if (!benchmark.failure.empty()) continue;
        const Outcome outcome = runProcess(
            each.commandLine(runsScripts ? withJitStatistics(side.command) : side.command),
            schedule.timeoutSeconds);
        if (const std::string failure = each.failureOf(outcome); !failure.empty()) {
          benchmark = {each.name, each.arguments, failure, {}, {}, {}, {}, {}, {}, {}, {}};
          progress.tell(each.name + " failed: " + failure);
        } else if (round >= 0) {
          record(outcome, benchmark);
          if (pairing.empty()) benchmark.referenceSeconds.push_back(timeReferenceAfter(outcome));
          if (round == 0 && !each.expectedOutput) outputs.push_back(outcome.output);
        }
      }
      if (outputs.size() > 1 && outputs[0] != outputs[1]) {
        progress.tell(each.name + ": warning: the two sides print different output");
      }
    }
    if (doubts && round + 1 == rounds && rounds < kMostBatches * schedule.runs) {
      doubted = doubts(sides);
      if (!doubted.empty()) rounds += schedule.runs;
    }
  }
  progress.clear();
  return sides;
}

}  // namespace iobench
