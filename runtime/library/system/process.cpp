#include "runtime/library/system/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <mutex>
#include <vector>

#include "runtime/concurrency/event_loop.h"
#include "runtime/concurrency/scheduler.h"
#include "runtime/core/descriptors.h"
#include "runtime/library/system/native.h"

namespace io {
namespace {

void closeEnd(int& end) {
  if (end >= 0) close(std::exchange(end, -1));
}

// Answers 0 or an error code.
int spawnShell(pid_t& child, const char* command, const Pipe* output, const Pipe* errors) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  int error = 0;
  if (output != nullptr) {
    error = posix_spawn_file_actions_adddup2(&actions, output->writeEnd, STDOUT_FILENO);
  }
  if (errors != nullptr && error == 0) {
    error = posix_spawn_file_actions_adddup2(&actions, errors->writeEnd, STDERR_FILENO);
  }

  // We may ignore these to report a failed write, but `yes | head` needs them to kill.
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGPIPE);
  sigaddset(&signals, SIGXFSZ);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

  const char* arguments[] = {"sh", "-c", "--", command, nullptr};
  if (error == 0) {
    error = posix_spawn(&child, "/bin/sh", &actions, &attributes, const_cast<char**>(arguments),
                        environ);
  }
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

// Children belong to the whole process, and each holds its id until somebody has waited for it.
class Orphans {
public:
  static Orphans& all() {
    static auto* orphans = new Orphans;  // never destroyed, since a finalizer may come late
    return *orphans;
  }

  void add(pid_t id) {
    const std::lock_guard lock(mutex_);
    if (!hasEnded(id)) ids_.push_back(id);
  }

  void forgetEnded() {
    const std::lock_guard lock(mutex_);
    std::erase_if(ids_, hasEnded);
  }

private:
  static bool hasEnded(pid_t id) { return waitpid(id, nullptr, WNOHANG) != 0; }

  std::mutex mutex_;
  std::vector<pid_t> ids_;
};

// What we hold of a running command. Its coroutine may never go on, so the collector tidies up.
struct Child {
  static Child& of(pid_t id) {
    auto* child = gcNew<Child>(id);
    onCollected(child, [](void* object, void*) { static_cast<Child*>(object)->abandon(); });
    return *child;
  }

  void abandon() {
    for (int* end : {&output, &errors, &ending}) closeEnd(*end);
    if (id != 0) abandonChild(std::exchange(id, 0));
  }

  pid_t id;
  int output = -1;
  int errors = -1;
  int ending = -1;  // readable once the child has ended
};

class Sleeper final : public DescriptorListener {
public:
  explicit Sleeper(Scheduler& scheduler) : scheduler_(scheduler), coroutine_(scheduler.current()) {}

  void onReady(int /*descriptor*/, uint32_t /*events*/) override {
    scheduler_.moveToBack(coroutine_);
  }

private:
  Scheduler& scheduler_;
  Coroutine& coroutine_;
};

// Lets other coroutines run until one of the descriptors, of which negative ones are ignored, is
// readable. May return sooner. The caller stays in the queue, as in `wait`.
void awaitReadable(State& state, std::span<const int> descriptors) {
  EventLoop& loop = EventLoop::of(state, "wait for events");
  Scheduler& scheduler = Scheduler::of(state);
  Sleeper& sleeper = *gcNew<Sleeper>(scheduler);
  const bool isWatched = std::ranges::all_of(descriptors, [&](int each) {
    return each < 0 || loop.watch(each, EPOLLIN | EPOLLONESHOT, sleeper);
  });
  ++scheduler.pausedForEvents;
  const Value outcome = isWatched ? scheduler.sleepUntilWoken() : state.nil;
  --scheduler.pausedForEvents;
  for (const int each : descriptors) {
    if (each >= 0) loop.unwatch(each);
  }
  checked(outcome);
  if (!isWatched) fail("unable to wait for events: the system can watch no more descriptors");
}

Child& startCapturing(State& state, std::string_view command) {
  Pipe output(state);
  Pipe errors(state);
  Child& child = Child::of(startCommand(state, command, &output, &errors));
  child.output = takeReadEnd(output);
  child.errors = takeReadEnd(errors);
  return child;
}

// Not inlined, so that a waiting coroutine's stack does not hold the chunk.
[[gnu::noinline]] void readSome(State& state, int& end, Text& text) {
  if (end < 0) return;
  char chunk[32768];
  const ssize_t count = read(end, chunk, sizeof chunk);
  if (count > 0) text.append(chunk, count);
  if (count == 0) closeEnd(end);
  if (count < 0 && errno != EINTR && errno != EAGAIN) {
    failWithReason(state, {"unable to read from a command"});
  }
}

int shellStatus(int status) {
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

// Lets other coroutines run until the child ends, and answers the status as waitpid gives it.
int finish(State& state, Child& child) {
  constexpr double kLongestNap = 0.05;
  child.ending = static_cast<int>(syscall(SYS_pidfd_open, child.id, 0));
  int status = 0;
  for (double nap = 0.0002;; nap = std::min(nap * 1.5, kLongestNap)) {
    const pid_t ended = waitpid(child.id, &status, WNOHANG);
    if (ended < 0) failWithReason(state, {"unable to wait for a command"});
    if (ended != 0) break;
    if (child.ending >= 0) {
      awaitReadable(state, {&child.ending, 1});
    } else {  // a kernel before 5.3, or no descriptor to spare
      checked(Scheduler::of(state).sleepUntil(schedulerTime() + nap));
    }
  }
  child.id = 0;
  child.abandon();
  return status;
}

}  // namespace

Pipe::Pipe(State& state) {
  int ends[2];
  if (withSpareDescriptors([&] { return pipe2(ends, O_CLOEXEC); }) < 0) {
    failWithReason(state, {"unable to make a pipe"});
  }
  readEnd = ends[0];
  writeEnd = ends[1];
}

Pipe::~Pipe() {
  closeEnd(readEnd);
  closeEnd(writeEnd);
}

pid_t startCommand(State& state, std::string_view command, Pipe* output, Pipe* errors) {
  flushOutput(state);
  Orphans::all().forgetEnded();
  pid_t child = 0;
  if (const int error = spawnShell(child, cString(command), output, errors)) {
    errno = error;
    failWithReason(state, {"unable to run '", command, "'"});
  }
  if (output != nullptr) closeEnd(output->writeEnd);
  if (errors != nullptr) closeEnd(errors->writeEnd);
  return child;
}

int awaitChild(State& state, pid_t id) { return finish(state, Child::of(id)); }

void abandonChild(pid_t id) { Orphans::all().add(id); }

int takeReadEnd(Pipe& pipe) {
  fcntl(pipe.readEnd, F_SETFL, O_NONBLOCK);
  return std::exchange(pipe.readEnd, -1);
}

void awaitOutput(State& state, int readEnd) {
  Child& reader = Child::of(0);
  reader.output = withSpareDescriptors([&] { return fcntl(readEnd, F_DUPFD_CLOEXEC, 0); });
  if (reader.output < 0) failWithReason(state, {"unable to read from a command"});
  try {
    awaitReadable(state, {&reader.output, 1});
  } catch (...) {
    reader.abandon();  // now, or closing the File would not stop the command
    throw;
  }
  reader.abandon();
}

int awaitCommand(State& state, std::string_view command) {
  return shellStatus(awaitChild(state, startCommand(state, command)));
}

CommandResult captureCommand(State& state, std::string_view command) {
  Child& child = startCapturing(state, command);
  CommandResult result;
  // Both at once, or the child would block on the pipe that we are not reading.
  while (child.output >= 0 || child.errors >= 0) {
    const int ends[] = {child.output, child.errors};
    awaitReadable(state, ends);
    readSome(state, child.output, result.output);
    readSome(state, child.errors, result.errors);
  }
  result.status = shellStatus(finish(state, child));
  return result;
}

}  // namespace io
