// The parts of IoState.h that run Io code, and that tell how it ended.
#include <cstdarg>
#include <cstdio>

#include "runtime/api/handles.h"
#include "runtime/core/stack.h"
#include "runtime/eval/compiler.h"
#include "runtime/eval/evaluator.h"
#include "runtime/library/code/files.h"
#include "runtime/library/coroutines/exceptions.h"

using namespace io;

namespace {

// Answers work(state), or a stop: an exception or an unwind.
template <class Work>
Value enter(IoState& host, Work work) {
  if (const auto prepare = std::exchange(host.beforeFirstRun, nullptr)) prepare(host);
  struct Job {
    State& state;
    Work work;
  } job{*host.state, work};
  const auto run = [](void* data) {
    // A continuation may return here after the Job is gone.
    const Job copy = *static_cast<Job*>(data);
    const Value result = copy.work(copy.state);
    return result.isStop() && !copy.state.isUnwinding() ? copy.state.takeStop() : result;
  };
  return enterState(*host.state, run, &job);
}

// Runs work for its effect, leaving what is saved as it is, and ignoring any failure.
template <class Work>
void runAside(IoState& host, Work work) {
  const IoState::SavedStop saved = std::exchange(host.saved, {});
  guarded(host, [&] {
    if (enter(host, work).isStop()) host.state->takeStop();
  });
  host.saved = saved;
}

void announceException(IoState& host) {
  if (host.onException != nullptr) {
    const IoState::SavedStop saved = host.saved;
    host.onException(host.context, saved.value);
    host.saved = saved;
  } else if (host.printsExceptions) {
    runAside(host, [report = IoState_errorReport(&host)](State& state) {
      state.write(report);
      return state.nil;
    });
  }
}

template <class Work>
IoObject* run(IoState& host, Work work) {
  adoptThread();
  if (!host.isInCallback()) host.saved = {};
  if (host.saved.stop != Stop::None) return &host.nil;
  IoObject* result = guarded(host, [&] {
    const Value value = enter(host, work);
    if (!value.isStop()) return host.handleFor(value);
    host.saveStop();
    return &host.nil;
  });
  if (host.saved.stop == Stop::Exception && !host.isInCallback()) announceException(host);
  return result;
}

// Computes a text of the saved exception on first use, since that may run Io code.
const char* describe(IoState& host, const char*& text, Text (*compute)(State&, Value exception)) {
  const IoObject* exception = IoState_exception(&host);
  if (exception == nullptr || text != nullptr) return text;
  const char* computed = "an exception that cannot be shown";
  runAside(host, [&](State& state) {
    computed = terminatedCopy(compute(state, exception->value));
    return state.nil;
  });
  return text = computed;
}

void printThroughCallback(State& state, std::string_view bytes) {
  IoState& host = IoState::of(state);
  host.onPrint(host.context, bytes.data(), bytes.size());
  host.rethrowSaved();
}

}  // namespace

IoObject* IoState_on_doCString_withLabel_(IoState* state, IoObject* target, const char* code,
                                          const char* label) {
  return run(*state, [=](State& entered) {
    Message* chain =
        compileSourceCached(entered, requiredText(code), intern(entered, requiredText(label)));
    return evaluate(entered, chain, state->valueOf(target));
  });
}

IoObject* IoState_doCString_(IoState* state, const char* code) {
  return IoState_on_doCString_withLabel_(state, IoState_lobby(state), code, "doCString");
}

IoObject* IoState_doFile_(IoState* state, const char* path) {
  return run(*state,
             [=](State& entered) { return runFile(entered, requiredText(path), entered.lobby); });
}

IoObject* IoObject_send_(IoObject* target, const char* name, int count,
                         IoObject* const* arguments) {
  if (target == nullptr) return nullptr;
  IoState* host = target->owner;
  return run(*host, [=](State& state) {
    GcVector<Value> values;
    for (int index = 0; index < count; ++index) values.push_back(host->valueOf(arguments[index]));
    return send(state, target->value, intern(state, requiredText(name)), values);
  });
}

void IoObject_print(IoObject* value) { IoObject_send_(value, "print", 0, nullptr); }

void IoState_interrupt(IoState* state) { state->state->interruptRequested = true; }

IoObject* IoState_exception(IoState* state) {
  adoptThread();
  return state->saved.stop == Stop::Exception ? state->saved.value : nullptr;
}

const char* IoState_errorText(IoState* state) {
  return describe(*state, state->saved.error, [](State& entered, Value exception) {
    return Text(asString(entered, slotValue(entered, exception, "error")).utf8());
  });
}

const char* IoState_errorReport(IoState* state) {
  return describe(*state, state->saved.report, exceptionReport);
}

void IoState_clearException(IoState* state) {
  if (IoState_exception(state) != nullptr) state->saved = {};
}

int IoState_hasExited(IoState* state) {
  return state->saved.stop == Stop::Unwind && state->saved.value->value.isNumber();
}

int IoState_exitResult(IoState* state) {
  return IoState_hasExited(state) != 0 ? static_cast<int>(state->saved.value->value.number()) : 0;
}

IoObject* IoState_error_(IoState* state, const char* format, ...) {
  adoptThread();
  char* text = nullptr;
  va_list arguments;
  va_start(arguments, format);
  const bool isFormatted = vasprintf(&text, format, arguments) >= 0;
  va_end(arguments);
  guarded(*state, [&] { fail(isFormatted ? text : "out of memory"); });
  if (isFormatted) std::free(text);
  return nullptr;
}

void IoState_callbackContext_(IoState* state, void* context) { state->context = context; }

void IoState_printCallback_(IoState* state, IoPrintCallback* callback) {
  state->onPrint = callback;
  state->state->outputSink = callback != nullptr ? printThroughCallback : nullptr;
}

void IoState_exceptionCallback_(IoState* state, IoExceptionCallback* callback) {
  state->onException = callback;
  state->printsExceptions = false;
}
