#include "runtime/library/system/console.h"

#include <poll.h>
#include <unistd.h>

#include <cstdlib>

#include "runtime/concurrency/interrupts.h"
#include "runtime/library/system/native.h"

namespace io {

bool hasBufferedInput([[maybe_unused]] const FILE* file) {
#ifdef __GLIBC__
  return file->_IO_read_ptr < file->_IO_read_end;
#else
  return false;
#endif
}

bool isReadable(FILE* file, double seconds) {
#ifndef __GLIBC__
  // What is in the buffer cannot be known, so only the read itself can tell.
  if (seconds > 0) return true;
#endif
  pollfd request{fileno(file), POLLIN, 0};
  return hasBufferedInput(file) || std::feof(file) != 0 ||
         poll(&request, 1, static_cast<int>(seconds * 1000)) > 0;
}

void awaitInput(State& state, FILE* file) {
  if (state.onInterrupt == nullptr) return;
  while (!isReadable(file, Interrupts::kLongestWait)) pollInterrupts(state);
}

bool hasTerminal(const State& state) {
  const char* kind = std::getenv("TERM");
  return state.outputSink == nullptr && isatty(STDIN_FILENO) == 1 && isatty(STDOUT_FILENO) == 1 &&
         kind != nullptr && std::string_view(kind) != "dumb";
}

std::optional<Text> readPlainLine(State& state, std::string_view prompt) {
  state.write(prompt);
  flushOutput(state);
  // A terminal has more to give after Ctrl-D.
  std::clearerr(stdin);
  Text line;
  for (int byte = 0; byte != '\n'; line += static_cast<char>(byte)) {
    awaitInput(state, stdin);
    byte = std::getchar();
    if (byte != EOF) continue;
    if (std::ferror(stdin) != 0) failWithReason(state, {"unable to read standard input"});
    return line.empty() ? std::nullopt : std::optional(line);
  }
  line.resize(line.size() - (line.ends_with("\r\n") ? 2 : 1));
  return line;
}

}  // namespace io
