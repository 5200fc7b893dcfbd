#include "tools/iobench/process.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wordexp.h>

#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace iobench {
namespace {

// A child's peak memory starts at our own, so we keep little of what it prints.
constexpr size_t kOutputKept = size_t{4} << 20;
constexpr size_t kErrorsKept = size_t{16} << 10;

int checked(int result) {
  if (result < 0) throw Unusable{format("cannot start a process: %s", std::strerror(errno))};
  return result;
}

// Only our end is non-blocking.
class Pipe {
public:
  Pipe() {
    checked(pipe2(ends_, O_CLOEXEC));
    fcntl(ends_[0], F_SETFL, O_NONBLOCK);
  }
  Pipe(const Pipe&) = delete;
  ~Pipe() {
    for (const int end : ends_) close(end);
  }
  [[nodiscard]] int reader() const { return ends_[0]; }
  [[nodiscard]] int writer() const { return ends_[1]; }

  // Appends what is waiting, up to the pipe's usual capacity.
  void readInto(std::string& text) const {
    char buffer[1 << 16];
    const ssize_t count = read(reader(), buffer, sizeof buffer);
    if (count > 0) text.append(buffer, count);
  }

private:
  int ends_[2] = {-1, -1};
};

// Holds back the child's end and the user's interrupts, so that they can be polled for.
class Signals {
public:
  Signals() {
    std::signal(SIGCHLD, SIG_DFL);  // if it was inherited as ignored, there would be no status
    sigset_t held;
    sigemptyset(&held);
    for (const int number : {SIGCHLD, SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
      struct sigaction action{};
      sigaction(number, nullptr, &action);
      if (action.sa_handler != SIG_IGN) sigaddset(&held, number);
    }
    descriptor_ = checked(signalfd(-1, &held, SFD_CLOEXEC | SFD_NONBLOCK));
    sigprocmask(SIG_BLOCK, &held, &before_);
  }
  Signals(const Signals&) = delete;
  ~Signals() {
    close(descriptor_);
    release();
  }
  void release() const { sigprocmask(SIG_SETMASK, &before_, nullptr); }
  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] int next() const {
    signalfd_siginfo info{};
    return read(descriptor_, &info, sizeof info) > 0 ? static_cast<int>(info.ssi_signo) : 0;
  }

private:
  sigset_t before_{};
  int descriptor_ = -1;
};

// Leaves the child unreaped, so that its group's id cannot pass to another process.
bool hasEnded(pid_t child) {
  siginfo_t info{};
  return waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

// A number from a one-line file of /proc, counting from after any command name. Negative if the
// kernel does not keep it.
double procField(pid_t child, const char* name, size_t index) {
  const std::string path = format("/proc/%d/%s", child, name);
  if (access(path.c_str(), R_OK) != 0) return -1;
  const std::string line = readFile(path);
  const Words fields = split(line.substr(line.rfind(')') + 1), ' ');
  return index < fields.size() ? std::strtod(fields[index].c_str(), nullptr) : -1;
}

std::string describeStatus(int status) {
  if (WIFSIGNALED(status)) return format("crashed: %s", strsignal(WTERMSIG(status)));
  return WEXITSTATUS(status) == 0 ? "" : format("exited with status %d", WEXITSTATUS(status));
}

double secondsOf(timeval time) { return time.tv_sec + time.tv_usec * 1e-6; }

}  // namespace

Outcome runProcess(const Words& command, double timeoutSeconds) {
  std::vector<char*> arguments(command.size() + 1);
  for (size_t i = 0; i < command.size(); ++i) arguments[i] = const_cast<char*>(command[i].c_str());
  const Pipe output, errors, startFailure;
  const Signals signals;

  const double start = secondsOn(CLOCK_MONOTONIC);
  // After vfork or posix_spawn, the child's peak memory would include all of our mapped files.
  const pid_t child = checked(fork());
  if (child == 0) {
    setpgid(0, 0);
    signals.release();
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output.writer(), STDOUT_FILENO);
    dup2(errors.writer(), STDERR_FILENO);
    execvp(arguments[0], arguments.data());
    dprintf(startFailure.writer(), "%s", std::strerror(errno));
    _exit(127);
  }
  setpgid(child, child);

  Outcome outcome;
  const auto collect = [&] {
    output.readInto(outcome.output);
    errors.readInto(outcome.errors);
    if (outcome.output.size() > kOutputKept) outcome.output.resize(kOutputKept);
    if (outcome.errors.size() > kErrorsKept) {
      outcome.errors.erase(0, outcome.errors.size() - kErrorsKept);
    }
  };
  int interrupt = 0;
  while (interrupt == 0 && !hasEnded(child)) {
    const double left = start + timeoutSeconds - secondsOn(CLOCK_MONOTONIC);
    if (left <= 0) {
      outcome.failure = format("timed out after %g s", timeoutSeconds);
      break;
    }
    pollfd sources[] = {{output.reader(), POLLIN, 0},
                        {errors.reader(), POLLIN, 0},
                        {signals.descriptor(), POLLIN, 0}};
    poll(sources, 3, left > 1 ? 1000 : static_cast<int>(left * 1000) + 1);
    collect();
    if (const int number = signals.next(); number != SIGCHLD) interrupt = number;
  }
  outcome.seconds = secondsOn(CLOCK_MONOTONIC) - start;
  const double wait = procField(child, "schedstat", 1) * 1e-9;
  if (wait > 0 && wait < outcome.seconds * 0.999) outcome.waitSeconds = wait;
  outcome.lastCore = static_cast<int>(procField(child, "stat", 37));

  kill(-child, SIGKILL);
  kill(child, SIGKILL);  // it may have left its group
  int status = 0;
  rusage usage{};
  checked(wait4(child, &status, 0, &usage));
  if (interrupt != 0) {
    signals.release();
    raise(interrupt);
  }
  collect();

  std::string reason;
  startFailure.readInto(reason);
  if (!reason.empty()) throw Unusable{"cannot run " + command[0] + ": " + reason};
  if (outcome.failure.empty()) outcome.failure = describeStatus(status);
  outcome.cpuSeconds = secondsOf(usage.ru_utime) + secondsOf(usage.ru_stime);
  outcome.peakKilobytes = static_cast<double>(usage.ru_maxrss);
  return outcome;
}

Words parseCommand(const std::string& line) {
  wordexp_t expansion{};
  if (wordexp(line.c_str(), &expansion, WRDE_NOCMD) != 0) {
    throw Unusable{"cannot split the command '" + line +
                   "': close its quotes, and quote any of | & ; < > ( ) { } `"};
  }
  Words words(expansion.we_wordv, expansion.we_wordv + expansion.we_wordc);
  wordfree(&expansion);
  if (words.empty()) throw Unusable{"a command is empty"};
  return words;
}

std::string besideThisProgram(const char* name) {
  char buffer[PATH_MAX];
  const ssize_t size = readlink("/proc/self/exe", buffer, sizeof buffer);
  const std::string self(buffer, size > 0 ? size : 0);
  return self.substr(0, self.rfind('/') + 1) + name;
}

double secondsOn(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return now.tv_sec + now.tv_nsec * 1e-9;
}

}  // namespace iobench
