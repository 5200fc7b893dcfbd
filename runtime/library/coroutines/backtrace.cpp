// Backtraces, and the report of an exception.
#include <algorithm>

#include "runtime/concurrency/trace.h"
#include "runtime/core/number_text.h"
#include "runtime/eval/frame.h"
#include "runtime/library/coroutines/concurrency.h"
#include "runtime/library/coroutines/exceptions.h"
#include "runtime/library/coroutines/hints.h"

namespace io {

namespace {

constexpr size_t kMostNestedReports = 10;
constexpr size_t kNameColumns = 36;

// What the runtime itself sends has no place that would mean anything to a user.
bool isInUserCode(const Message& message) {
  return message.line != 0 && message.label->text != "[builtin]";
}

void appendFrames(State& state, Text& text, std::span<const TraceEntry> trace) {
  for (const auto& [target, message] : trace) {
    if (message == nullptr) {
      text.append("  ... ").append(NumberText(target.number()).view()).append(" more frames ...\n");
      continue;
    }
    if (!isInUserCode(*message)) continue;
    Text name = Text(typeNameOf(state, target)).append(" ").append(message->name->text);
    if (name.size() < kNameColumns) name.resize(kNameColumns, ' ');
    const std::string_view label = message->label->text;
    text.append("  ").append(name).append(" ").append(label.substr(label.rfind('/') + 1));
    text.append(" ").append(NumberText(message->line).view()).append("\n");
  }
}

// An exception inside asString must not hide the one being reported.
Text textOf(State& state, Value error) {
  try {
    return Text(asString(state, error).utf8());
  } catch (const PendingStop&) {
    state.takeStop();
  } catch (const Failure&) {
    return Text(typeNameOf(state, error));
  }
  return Text(typeNameOf(state, error));
}

std::span<const TraceEntry> traceOf(State& state, Value exception) {
  const auto* coroutine = slotValue(state, exception, "coroutine").as<Coroutine>();
  if (coroutine == nullptr) return {};
  const auto* call = slotValue(state, exception, "originalCall").as<Call>();
  if (call == nullptr || call->locals == nullptr) return coroutine->trace;
  const auto start =
      std::ranges::find(coroutine->trace, call->locals->origin.message, &TraceEntry::message);
  return {start != coroutine->trace.end() ? start : coroutine->trace.begin(),
          coroutine->trace.end()};
}

void appendPlaces(State& state, Text& text, const Message* caught,
                  std::span<const TraceEntry> trace) {
  text.append("  ---------\n");
  const size_t start = text.size();
  if (caught != nullptr && isInUserCode(*caught) && (trace.empty() || trace[0].message != caught)) {
    text.append("  message '").append(caught->name->text).append("' in '");
    text.append(caught->label->text).append("' on line ");
    text.append(NumberText(caught->line).view()).append("\n");
  }
  appendFrames(state, text, trace);
  text.append(text.size() == start ? "  nothing on stack\n\n" : "\n");
}

void appendReport(State& state, Text& text, Value exception, std::span<const TraceEntry> trace) {
  text.append("  ").append(typeNameOf(state, exception)).append(": ");
  const Text error = textOf(state, slotValue(state, exception, "error"));
  text.append(error).append("\n").append(sourceExcerpt(state, exception));
  appendPlaces(state, text, slotValue(state, exception, "caughtMessage").as<Message>(), trace);
  // Before the blank line that ends the report.
  text.insert(text.size() - 1, spellingHint(state, error, trace));
}

Value innermostContext(Invocation& call, Coroutine& coroutine) {
  State& state = call.state;
  if (&coroutine == state.coroutine) return call.sender();
  if (coroutine.context.isSet()) return coroutine.context;
  // Locals made here must keep that coroutine alive, since their variables are on its stack.
  Object* running = std::exchange(state.coroutine, &coroutine);
  const Value context = contextOf(state, coroutine.frame);
  state.coroutine = running;
  return context;
}

GcVector<Locals*> activationsOf(Invocation& call, Coroutine& coroutine) {
  GcVector<Locals*> activations;
  if (coroutine.status != Coroutine::Status::Started) return activations;
  for (auto* locals = innermostContext(call, coroutine).as<Locals>();
       locals != nullptr && locals->coroutine == &coroutine;
       locals = senderOf(call.state, *locals).as<Locals>()) {
    if (locals->block != nullptr) activations.push_back(locals);
  }
  return activations;
}

}  // namespace

Text exceptionReport(State& state, Value exception) {
  Text text("\n");
  for (size_t count = 0; count < kMostNestedReports; ++count) {
    if (count != 0) text.append("  Caused by\n");
    appendReport(state, text, exception, traceOf(state, exception));
    exception = peek(slotValue(state, exception, "nestedException"));
    if (exception == state.nil || !lookup(state, exception, intern(state, "error"))) break;
  }
  return text;
}

List* callStackOf(Invocation& call, Coroutine& coroutine) {
  State& state = call.state;
  List* calls = makeList(state);
  for (Locals* locals : activationsOf(call, coroutine)) {
    // Not the variable `call`, which the method may have assigned to.
    auto* activation = allocate<Call>(state, state.shapes.call);
    activation->locals = locals;
    calls->append(state, activation);
  }
  if (coroutine.status != Coroutine::Status::Finished) return calls;
  // Those activations are gone. What is left of each is its target and its message.
  Layout& layout = *makeLayout(state, {}, false);
  for (const auto& [target, message] : coroutine.trace) {
    if (message == nullptr) continue;
    Locals* locals = makeLocals(state, layout, nullptr, target, {message, target, state.lobby});
    locals->variables[Layout::kSelf] = target;
    calls->append(state, callOf(state, *locals));
  }
  return calls;
}

Text coroutineReport(Invocation& call, Coroutine& coroutine) {
  State& state = call.state;
  const Value exception = slotValue(state, &coroutine, "exception");
  if (exception != state.nil) return exceptionReport(state, exception);
  GcVector<TraceEntry> trace;
  for (Locals* locals : activationsOf(call, coroutine)) {
    trace.push_back({targetOf(state, *locals), locals->origin.message});
  }
  Text text;
  appendPlaces(state, text, nullptr, shortened(trace));
  return text;
}

}  // namespace io
