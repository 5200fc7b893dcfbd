#include "tests/differential/runner.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sstream>

#include "tests/differential/files.h"

namespace io::differential {
namespace {

constexpr const char* kProgramFile = "program.io";
constexpr const char* kOutputFile = "output";
constexpr const char* kErrorFile = "errors";
constexpr rlim_t kMostOutputBytes = 16 << 20;

std::string describeStatus(int status) {
  if (WIFEXITED(status)) return "exit status " + std::to_string(WEXITSTATUS(status));
  return WTERMSIG(status) == SIGALRM ? "a time-out" : strsignal(WTERMSIG(status));
}

std::string describeOutputs(const std::string& expected, const std::string& actual) {
  constexpr size_t kContext = 40;
  const auto place = std::ranges::mismatch(expected, actual).in1;
  const size_t offset = place - expected.begin();
  const auto excerpt = [&](const std::string& output) {
    std::string text = output.substr(offset - std::min(offset, kContext), 2 * kContext);
    std::ranges::replace(text, '\n', '|');
    return text;
  };
  return "output line " + std::to_string(std::count(expected.begin(), place, '\n') + 1) +
         "\n  expected: " + excerpt(expected) + "\n  actual:   " + excerpt(actual);
}

bool redirect(int descriptor, const char* path) {
  return dup2(open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600), descriptor) >= 0;
}

JitActivity activityIn(const std::string& errors) {
  JitActivity activity;
  std::istringstream lines(errors);
  for (std::string line; std::getline(lines, line);) {
    activity.compiled |= line.starts_with("[jit] compiled ");
    activity.deoptimized |=
        line.starts_with("[jit] deoptimised ") && line.find(": stress, at ") == std::string::npos;
  }
  return activity;
}

// What a crash or a sanitizer had to say, as an indented line.
std::string firstComplaintIn(const std::string& errors) {
  std::istringstream lines(errors);
  for (std::string line; std::getline(lines, line);) {
    if (!line.empty() && !line.starts_with("[jit] ")) return "\n  " + line;
  }
  return {};
}

}  // namespace

Runner::Runner(Settings settings) : settings_(std::move(settings)) {
  char* io = realpath(settings_.io.c_str(), nullptr);
  if (io == nullptr || access(io, X_OK) != 0) failAt("cannot run " + settings_.io);
  settings_.io = io;
  std::free(io);
  const char* temporary = std::getenv("TMPDIR");
  folder_ = std::string(temporary != nullptr ? temporary : "/tmp") + "/io-differential-XXXXXX";
  if (mkdtemp(folder_.data()) == nullptr) failAt("cannot make " + folder_);
}

Runner::~Runner() {
  for (const char* name : {kProgramFile, kOutputFile, kErrorFile})
    unlink((folder_ + "/" + name).c_str());
  rmdir(folder_.c_str());
}

Runner::Outcome Runner::run(const std::string& tier, uint64_t seed) const {
  const std::string stress = "--jit-stress=" + std::to_string(seed);
  std::vector<const char*> words = {settings_.io.c_str()};
  if (tier == "tree") words.push_back("--tree");
  if (tier == "jit") words.insert(words.end(), {"--jit-stats", stress.c_str()});
  words.insert(words.end(), {kProgramFile, nullptr});

  const pid_t child = fork();
  if (child < 0) failAt("cannot start a process");
  if (child == 0) {
    const rlimit outputLimit{kMostOutputBytes, kMostOutputBytes};
    const rlimit noCore{0, 0};
    setrlimit(RLIMIT_FSIZE, &outputLimit);
    setrlimit(RLIMIT_CORE, &noCore);
    // The user's own .iorc and settings must not reach the program.
    setenv("HOME", folder_.c_str(), 1);
    unsetenv("IO_JIT");
    alarm(settings_.seconds);  // outlives the exec
    if (chdir(folder_.c_str()) == 0 && redirect(STDOUT_FILENO, kOutputFile) &&
        redirect(STDERR_FILENO, kErrorFile)) {
      execv(words[0], const_cast<char* const*>(words.data()));
    }
    std::perror(words[0]);
    std::abort();
  }
  int status = 0;
  if (waitpid(child, &status, 0) < 0) failAt("cannot wait for " + settings_.io);
  return {readFile(folder_ + "/" + kOutputFile), status, readFile(folder_ + "/" + kErrorFile)};
}

Verdict Runner::compare(const std::string& program, uint64_t seed) const {
  writeFile(folder_ + "/" + kProgramFile, program);
  const Outcome expected = run("tree", seed);
  if (!WIFEXITED(expected.status)) {
    return {Verdict::Kind::Unsound,
            "tree",
            describeStatus(expected.status) + firstComplaintIn(expected.errors),
            {}};
  }
  Verdict same;
  for (const std::string& tier : settings_.tiers) {
    const Outcome actual = run(tier, seed);
    if (tier == "jit") same.jit = activityIn(actual.errors);
    if (actual.agreesWith(expected)) continue;
    if (const Outcome again = run("tree", seed); !again.agreesWith(expected)) {
      return {Verdict::Kind::Unsound,
              "tree",
              "two runs disagree at " + describeOutputs(expected.output, again.output),
              {}};
    }
    const std::string difference =
        actual.status == expected.status
            ? describeOutputs(expected.output, actual.output)
            : describeStatus(actual.status) + ", not " + describeStatus(expected.status);
    return {Verdict::Kind::Differs, tier, difference + firstComplaintIn(actual.errors), {}};
  }
  return same;
}

std::string batchOf(const std::vector<std::string>& programs) {
  std::string batch;
  for (const std::string& program : programs) {
    batch += "Sandbox clone doSandboxString(\"\"\"" + program + "\"\"\")\n";
  }
  return batch;
}

}  // namespace io::differential
