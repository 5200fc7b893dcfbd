#include "tools/io/repl.h"

#include <cstdio>

#include "runtime/eval/compiler.h"
#include "runtime/eval/proto.h"
#include "runtime/library/coroutines/exceptions.h"
#include "runtime/library/loading/shipped.h"
#include "runtime/library/system/console.h"
#include "tools/io/ctrl_c.h"
#include "tools/io/help.h"
#include "tools/io/typing.h"

namespace io {
namespace {

// For work whose exception must not end the prompt. Reports one, and answers whether there was.
bool hasRaised(State& state, Value result) {
  if (!result.isStop()) return false;
  if (state.stop == Stop::Unwind) throwPendingStop();
  if (state.stop == Stop::Exception) state.write(exceptionReport(state, takeException(state)));
  state.takeStop();
  return true;
}

Text textOfSlot(State& state, Value cli, std::string_view name, std::string_view fallback) {
  const Value value = send(state, cli, name);
  const auto* text = hasRaised(state, value) ? nullptr : peek(value).as<Sequence>();
  return Text(text != nullptr ? text->utf8() : fallback);
}

// A file that cannot be read or written is reported once, and then left alone.
void useHistoryFile(State& state, Prompt& prompt, std::string_view slot) {
  if (prompt.historyPath.empty()) return;
  if (!send(state, prompt.lineReader, slot, {makeText(state, prompt.historyPath)}).isStop()) return;
  if (state.stop != Stop::Exception) throwPendingStop();
  const Text error(asString(state, slotValue(state, state.takeStop(), "error")).utf8());
  std::fprintf(stderr, "io: %s\n", error.c_str());
  prompt.historyPath.clear();
}

void startLineEditing(State& state, Prompt& prompt) {
  if (prompt.lineReader.isSet() || !hasTerminal(state)) return;
  try {
    loadShippedAddon(state, "ReadLine");
  } catch (const Failure&) {
    return;
  }
  prompt.lineReader = cloneOf(state, slotValue(state, state.protos.core, "ReadLine"));
  setSlot(state, prompt.lineReader, "completer", checked(send(state, prompt.cli, "completer")));
  prompt.historyPath = textOfSlot(state, prompt.cli, "ioHistoryFile", "");
  useHistoryFile(state, prompt, "loadHistory");
}

Value start(State& state, std::string_view /*unused*/) {
  auto& prompt = state.extension<Prompt>();
  hasRaised(state, send(state, prompt.cli, "writeWelcomeBanner"));
  startLineEditing(state, prompt);
  return state.nil;
}

std::optional<Text> readLine(State& state, const Prompt& prompt) {
  const Text shown = prompt.entry.empty()
                         ? textOfSlot(state, prompt.cli, "prompt", "Io> ")
                         : textOfSlot(state, prompt.cli, "continuedLinePrompt", "... ");
  if (!prompt.lineReader.isSet()) return readPlainLine(state, shown);
  const auto* line =
      checked(send(state, prompt.lineReader, "readLine", {makeText(state, shown)})).as<Sequence>();
  return line != nullptr ? std::optional(Text(line->utf8())) : std::nullopt;
}

// Leaves the entry empty at the end of input.
Value readEntry(State& state, std::string_view /*unused*/) {
  auto& prompt = state.extension<Prompt>();
  Text& entry = prompt.entry;
  entry.clear();
  while (const auto line = readLine(state, prompt)) {
    if (!needsMoreLines(entry.append(*line).append("\n"))) break;
  }
  if (entry.empty()) state.write("\n");
  if (entry.empty() || !prompt.lineReader.isSet()) return state.nil;
  checked(send(state, prompt.lineReader, "addHistory",
               {makeText(state, {entry.data(), entry.size() - 1})}));
  // Now, in case the entry ends the process.
  useHistoryFile(state, prompt, "saveHistory");
  return state.nil;
}

Message* compileEntry(State& state, Value cli, std::string_view source) {
  const Text label = textOfSlot(state, cli, "commandLineLabel", kCommandLineLabel);
  return compileSource(state, source, intern(state, label));
}

Value runEntry(State& state, std::string_view source) {
  const Value cli = state.extension<Prompt>().cli;
  if (source.find_first_not_of(" \t\n") == std::string_view::npos) return state.nil;
  return send(state, cli, "doLine", {compileEntry(state, cli, source)});
}

Outcome readAndRunEntries(State& state, Prompt& prompt) {
  while (prompt.isRunning) {
    const Outcome reading = runAtTopLevel(state, readEntry, "");
    if (reading.isInterrupted) {
      std::putchar('\n');
      continue;
    }
    if (reading.hasExited || reading.status != 0 || prompt.entry.empty()) return reading;
    const Outcome outcome = runAtTopLevel(state, runEntry, Text(prompt.entry));
    if (outcome.hasExited) return outcome;
    if (outcome.isInterrupted) std::puts("\nInterrupted.");
  }
  return {};
}

}  // namespace

Outcome runPrompt(State& state) {
  auto& prompt = state.extension<Prompt>();
  const bool wasAtPrompt = setAtPrompt(state, true);
  const bool wasRunning = std::exchange(prompt.isRunning, true);
  Outcome outcome = runAtTopLevel(state, start, "");
  if (!outcome.hasExited) outcome = readAndRunEntries(state, prompt);
  prompt.isRunning = wasRunning;
  setAtPrompt(state, wasAtPrompt);
  return outcome;
}

Value evaluateAndPrint(State& state, Value cli, Value code) {
  auto* message = code.as<Message>();
  if (message == nullptr) message = compileEntry(state, cli, asString(state, code).utf8());
  const Value context = checked(resolve(state, checked(send(state, cli, "context"))));
  // A command rather than a slot of the Lobby, where every object would inherit it.
  if (message->name->text == "help" && !lookup(state, context, message->name)) {
    Message* topic = message->arguments.empty() ? message->next : message->arguments[0];
    const bool hasTopic = topic != nullptr && topic->name != state.names.terminator;
    state.write(hasTopic ? helpOn(state, *topic, context) : kPromptHelp);
    return state.nil;
  }
  Value result = evaluate(state, message, context);
  if (result.isStop()) {
    if (state.isUnwinding()) return result;
    result = state.takeStop();
  }
  if (!context.isNumber()) setSlot(state, context, "_", result);
  checked(send(state, cli, "writeCommandResult", {result}));
  return result;
}

}  // namespace io
