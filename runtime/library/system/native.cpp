#include "runtime/library/system/native.h"

#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstring>

#include "runtime/library/system/c_locale.h"

namespace io {
namespace {

struct LastError {
  int code = 0;
};

}  // namespace

const char* cString(std::string_view text) {
  if (text.find('\0') != std::string_view::npos) {
    fail("a path, command or name for the system cannot contain a zero byte");
  }
  char* copy = gcArray<char>(text.size() + 1);
  copy[text.copy(copy, text.size())] = '\0';
  return copy;
}

void noteSystemError(State& state) {
  const int code = errno;
  state.extension<LastError>().code = code;
}

std::string_view lastSystemError(State& state) {
  const int code = state.extension<LastError>().code;
  return code == 0 ? "" : strerror_l(code, cLocale());
}

void failSystem(State& state, std::initializer_list<std::string_view> parts) {
  noteSystemError(state);
  fail(parts);
}

void failWithReason(State& state, std::initializer_list<std::string_view> parts) {
  noteSystemError(state);
  Text error;
  for (const std::string_view part : parts) error += part;
  fail({error, ": ", lastSystemError(state)});
}

void flushOutput(State& state) {
  if (state.outputSink == nullptr && std::fflush(stdout) != 0) {
    failWithReason(state, {"unable to write to standard output"});
  }
}

double secondsOn(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

std::string_view workingDirectory(State& state) {
  char* path = gcArray<char>(PATH_MAX);
  if (getcwd(path, PATH_MAX) == nullptr) {
    failWithReason(state, {"unable to find the working directory"});
  }
  return path;
}

}  // namespace io
