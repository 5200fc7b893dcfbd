#include "tools/io/top_level.h"

#include <cstdio>

#include "runtime/core/stack.h"
#include "runtime/eval/proto.h"
#include "runtime/library/code/files.h"
#include "runtime/library/coroutines/exceptions.h"
#include "tools/io/ctrl_c.h"

namespace io {
namespace {

constexpr int kStatusOfException = 1;

struct Job {
  State& state;
  Value (*work)(State& state, std::string_view text);
  std::string_view text;
};

// Answers the status, or a stop if the exception's own `showStack` exits.
Value reportException(State& state) {
  const Value exception = takeException(state);
  const auto reportOn = [&](FILE* file) {
    const Text report = exceptionReport(state, exception);
    std::fwrite(report.data(), 1, report.size(), file);
  };
  if (send(state, exception, "showStack").isStop()) {
    if (state.stop == Stop::Unwind) return Value::stop();
    state.takeStop();
    reportOn(stdout);
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) reportOn(stderr);
  return Value(kStatusOfException);
}

// Answers the status, or lets Stop::Unwind out to enterState(), which re-enters continuations.
Value runJob(void* data) {
  // A continuation may return here after the Job is gone.
  const Job job = *static_cast<Job*>(data);
  State& state = job.state;
  Value result;
  try {
    result = job.work(state, job.text);
  } catch (...) {
    result = raiseThrown(state, nullptr);
  }
  if (result.isStop()) {
    if (state.stop == Stop::Unwind) return result;
    if (state.stop == Stop::Exception) return reportException(state);
    state.takeStop();
  }
  return Value(0);
}

}  // namespace

Outcome runAtTopLevel(State& state, Value (*work)(State& state, std::string_view text),
                      std::string_view text) {
  Job job{state, work, text};
  const Value status = enterState(state, runJob, &job);
  if (!status.isStop()) return {false, static_cast<int>(status.number())};
  const Value reason = state.takeStop();
  if (reason.isNumber()) return {true, static_cast<int>(reason.number())};
  if (isInterruption(state, reason)) return {false, kStatusOfInterrupt, true};
  std::fputs("io: the program was stopped, and the reason could not be reported\n", stderr);
  return {false, kStatusOfException};
}

Value passOn(State& state, Outcome outcome) {
  if (outcome.isInterrupted) return interruptToPrompt(state);
  return outcome.hasExited ? state.stopWith(Stop::Unwind, Value(outcome.status)) : state.nil;
}

Outcome runFileAtTopLevel(State& state, std::string_view path) {
  const auto run = [](State& entered, std::string_view file) {
    return runFile(entered, file, entered.lobby);
  };
  return runAtTopLevel(state, run, path);
}

}  // namespace io
