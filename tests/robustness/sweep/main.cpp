// io-sweep calls every built-in slot with receivers and arguments that it does not expect. Each
// call must give a result or an exception. It names those that crash or hang.
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <filesystem>

#include "runtime/core/heap.h"
#include "runtime/core/heap_limit.h"
#include "tests/robustness/sweep/confinement.h"
#include "tests/robustness/sweep/sweeper.h"

namespace sweep {
namespace {

constexpr const char* kUsage =
    "usage: io-sweep [--tier tree|interp|jit] [--seed N] [--calls PER_SLOT] [--only 'List at']\n"
    "                [--patience SECONDS]\n";
constexpr int kStatusOfMisuse = 2;

struct Options : Settings {
  double patience = 30;  // how long one call may take on a busy machine
};

Options parse(std::span<char*> words) {
  Options options;
  if (words.size() % 2 != 0) throw std::invalid_argument(kUsage);
  for (size_t i = 0; i < words.size(); i += 2) {
    const std::string flag = words[i];
    const std::string value = words[i + 1];
    if (flag == "--tier" && (value == "tree" || value == "interp" || value == "jit")) {
      options.tiers.tree = value == "tree";
      options.tiers.jit = options.tiers.stress = value == "jit";
    } else if (flag == "--seed") {
      options.seed = options.tiers.stressSeed = std::stoul(value);
    } else if (flag == "--calls") {
      options.callsPerSlot = std::stoul(value);
    } else if (flag == "--only") {
      options.only = value;
    } else if (flag == "--patience") {
      options.patience = std::stod(value);
    } else {
      throw std::invalid_argument(kUsage);
    }
  }
  return options;
}

[[noreturn]] void sweepInChild(const Plan& plan, const Options& options, Progress& progress,
                               const std::string& scratch) {
  const int report = dup(STDERR_FILENO);
  try {
    // One level down, because launchFile("") moves to the folder above.
    std::filesystem::create_directories(scratch + "/work");
    std::filesystem::current_path(scratch + "/work");
    for (const char* name : {"HOME", "TMPDIR"}) setenv(name, scratch.c_str(), 1);
    for (const char* name : {"IOIMPORT", "IO_JIT"}) unsetenv(name);
    const int nothing = open("/dev/null", O_RDWR);
    for (const int standard : {STDIN_FILENO, STDOUT_FILENO}) dup2(nothing, standard);
    confineTo(scratch.c_str());
    // Gigabytes would be granted, and take seconds to fill.
    io::Heap::startCollector();
    io::setHeapLimit(size_t{200} << 20);
    sweepSlots(plan, options, progress);
  } catch (const std::exception& error) {
    dprintf(report, "io-sweep: %s\n", error.what());
    _exit(kStatusOfMisuse);
  }
  progress.isFinished = true;
  _exit(0);
}

// Answers what went wrong, or nothing.
std::string supervise(pid_t child, const Progress& progress, double patience) {
  constexpr double kNap = 0.02;
  int status = 0;
  size_t calls = 0;
  for (size_t naps = 0; waitpid(child, &status, WNOHANG) == 0; ++naps) {
    usleep(kNap * 1e6);
    if (const size_t now = progress.steps; std::exchange(calls, now) != now) naps = 0;
    if (static_cast<double>(naps) * kNap < patience) continue;
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
    return "hangs";
  }
  if (WIFSIGNALED(status)) return strsignal(WTERMSIG(status));
  return progress.isFinished ? "" : "ends the process";
}

int run(const Options& options) {
  constexpr size_t kMostFaults = 40;
  const Plan plan = Plan::read(IO_PLAN_FILE);
  std::string scratch = std::filesystem::temp_directory_path() / "io-sweep-XXXXXX";
  void* shared =
      mmap(nullptr, sizeof(Progress), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED || mkdtemp(scratch.data()) == nullptr) {
    throw std::runtime_error("unable to make a scratch folder\n");
  }
  scratch = std::filesystem::absolute(scratch);
  Progress& progress = *new (shared) Progress;

  size_t faults = 0;
  for (; faults < kMostFaults; ++faults, ++progress.slot) {
    progress.hasStarted = false;
    const pid_t child = fork();
    if (child == 0) sweepInChild(plan, options, progress, scratch);
    const std::string fault =
        child < 0 ? "no process" : supervise(child, progress, options.patience);
    if (fault.empty()) break;
    std::fprintf(stderr, "FAIL (%s) %s\n", fault.c_str(), progress.call);
    if (!progress.hasStarted) break;
  }
  std::filesystem::remove_all(scratch);
  std::printf(
      "%zu primitives and %zu methods, of which %zu gave a result; %zu calls, of which %zu did\n",
      progress.primitives, progress.methods, progress.working, progress.calls, progress.results);
  // Were the samples or the calls malformed, no call would get past the first check of its slot.
  const size_t slots = progress.primitives + progress.methods;
  const bool reachedTier = !options.tiers.jit || progress.compilations > 0;
  if (options.tiers.jit) std::printf("%zu compilations\n", progress.compilations);
  const bool isThorough =
      !options.only.empty() || (progress.working > slots * 9 / 10 && reachedTier);
  return faults == 0 && progress.isFinished && progress.calls > 0 && isThorough ? 0 : 1;
}

}  // namespace
}  // namespace sweep

int main(int count, char** words) {
  try {
    return sweep::run(sweep::parse({words + 1, words + count}));
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return sweep::kStatusOfMisuse;
  }
}
