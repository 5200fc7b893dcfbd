#include "tools/io/ctrl_c.h"

#include <csignal>

#include "runtime/concurrency/interrupts.h"
#include "runtime/eval/evaluator.h"
#include "runtime/library/system/native.h"

namespace io {
namespace {

struct CtrlC {
  bool isAtPrompt = false;
  Value reason;
};

// A signal belongs to the whole process, so these cannot be part of a state.
InterruptSource* source = nullptr;
volatile std::sig_atomic_t unservedPresses = 0;

void onSignal(int number) {
  // A primitive that never reaches a safe point must not make the process unstoppable.
  constexpr int kPressesThatKill = 3;
  unservedPresses = source->isPending() ? unservedPresses + 1 : 1;
  if (unservedPresses < kPressesThatKill) {
    source->request();
  } else {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

Value serve(State& state) {
  if (state.extension<CtrlC>().isAtPrompt) return interruptToPrompt(state);
  const Value system = slotValue(state, state.protos.core, "System");
  if (send(state, system, "userInterruptHandler").isStop()) {
    if (state.isUnwinding()) return Value::stop();
    state.takeStop();
  }
  flushOutput(state);
  return state.nil;
}

}  // namespace

void catchCtrlC(State& state) {
  struct sigaction action{};
  // A shell starts background jobs with the signal ignored.
  if (sigaction(SIGINT, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) return;
  source = &InterruptSource::add(state, InterruptSource::Urgency::Urgent, serve);
  action.sa_handler = onSignal;
  action.sa_flags = SA_RESTART;  // or a write that it met would lose output
  sigaction(SIGINT, &action, nullptr);
}

bool setAtPrompt(State& state, bool isAtPrompt) {
  return std::exchange(state.extension<CtrlC>().isAtPrompt, isAtPrompt);
}

Value interruptToPrompt(State& state) {
  Value& reason = state.extension<CtrlC>().reason;
  if (!reason.isSet()) reason = makeObject(state);
  return state.stopWith(Stop::Unwind, reason);
}

bool isInterruption(State& state, Value reason) {
  return reason == state.extension<CtrlC>().reason;
}

}  // namespace io
