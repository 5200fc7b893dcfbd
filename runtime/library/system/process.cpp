#include "runtime/library/system/process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "runtime/library/system/descriptors.h"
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

void readSome(State& state, int& end, Text& text) {
  char chunk[16384];
  const ssize_t count = read(end, chunk, sizeof chunk);
  if (count > 0) text.append(chunk, count);
  if (count == 0) closeEnd(end);
  if (count < 0 && errno != EINTR) failWithReason(state, {"unable to read from a command"});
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
  pid_t child = 0;
  if (const int error = spawnShell(child, cString(command), output, errors)) {
    errno = error;
    failWithReason(state, {"unable to run '", command, "'"});
  }
  if (output != nullptr) closeEnd(output->writeEnd);
  if (errors != nullptr) closeEnd(errors->writeEnd);
  return child;
}

int awaitChild(State& state, pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) failWithReason(state, {"unable to wait for a command"});
  }
  return status;
}

int shellStatus(int status) {
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

CommandResult captureCommand(State& state, std::string_view command) {
  Pipe output(state);
  Pipe errors(state);
  const pid_t child = startCommand(state, command, &output, &errors);
  CommandResult result;
  // Both at once, or the child would block on the pipe that we are not reading.
  while (output.readEnd >= 0 || errors.readEnd >= 0) {
    pollfd ends[] = {{output.readEnd, POLLIN, 0}, {errors.readEnd, POLLIN, 0}};
    if (poll(ends, 2, -1) < 0 && errno != EINTR) {
      failWithReason(state, {"unable to read from a command"});
    }
    if (ends[0].revents != 0) readSome(state, output.readEnd, result.output);
    if (ends[1].revents != 0) readSome(state, errors.readEnd, result.errors);
  }
  result.status = shellStatus(awaitChild(state, child));
  return result;
}

}  // namespace io
