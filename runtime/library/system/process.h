// Child processes. A command goes to /bin/sh exactly as the program gave it.
#pragma once

#include <sys/types.h>

#include <string_view>

#include "runtime/core/state.h"

namespace io {

// A pipe whose ends close with it, unless they were taken. No Io code may run while one exists.
struct Pipe {
  explicit Pipe(State& state);
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe();

  int readEnd = -1;
  int writeEnd = -1;
};

// Flushes our output and starts the command. The child takes the write end of each pipe given as
// its standard output or error; it shares our other standard streams.
pid_t startCommand(State& state, std::string_view command, Pipe* output = nullptr,
                   Pipe* errors = nullptr);
// Lets other coroutines run until the child ends, and answers the status as waitpid gives it.
int awaitChild(State& state, pid_t id);
// For a child that nobody will wait for. A later command collects it. Any thread may call this.
void abandonChild(pid_t id);

// The read end, which from now on never blocks.
int takeReadEnd(Pipe& pipe);
// Lets other coroutines run until there is something to read; may return sooner. They may wait for
// the same end meanwhile, or close it.
void awaitOutput(State& state, int readEnd);

struct CommandResult {
  Text output;
  Text errors;
  int status = 0;
};
// These run the command, and let other coroutines run until it ends. The status is as a shell
// reports it: 128 plus the signal for a child that was killed.
int awaitCommand(State& state, std::string_view command);
CommandResult captureCommand(State& state, std::string_view command);

}  // namespace io
