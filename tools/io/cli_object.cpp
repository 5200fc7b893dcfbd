#include "tools/io/cli_object.h"

#include "runtime/eval/proto.h"
#include "runtime/library/code/files.h"
#include "runtime/library/system/native.h"
#include "tools/io/help.h"
#include "tools/io/launch.h"
#include "tools/io/repl.h"
#include "tools/io/typing.h"

namespace io {
namespace {

Value entryContext(State& state, Value cli) {
  return checked(resolve(state, checked(send(state, cli, "context"))));
}

Value runArguments(Invocation& call) {
  State& state = call.state;
  const Value system = slotValue(state, state.protos.core, "System");
  const List& arguments = convert<List&>(call, 0, checked(send(state, system, "args")));
  GcVector<const char*> words;
  for (size_t i = 0; i < arguments.size; ++i) {
    words.push_back(cString(convert<std::string_view>(call, 0, arguments.items[i])));
  }
  return passOn(state, runCommandLine(state, words));
}

Value runPromptOf(State& state, Value cli) {
  const Value outer = std::exchange(state.extension<Prompt>().cli, cli);
  const Outcome outcome = runPrompt(state);
  state.extension<Prompt>().cli = outer;
  return passOn(state, outcome);
}

void defineSettings(State& state, Proto& cli) {
  cli.defineProperty("prompt", "What asks for an entry.", makeText(state, "Io> "));
  cli.defineProperty("continuedLinePrompt", "What asks for the rest of an entry.",
                     makeText(state, "... "));
  cli.defineProperty("outPrompt", "What is printed before a result.", makeText(state, "==> "));
  cli.defineProperty("commandLineLabel", "The label of entries in backtraces.",
                     makeText(state, kCommandLineLabel));
  cli.defineProperty("context", "The object in which entries run.", state.lobby);
  cli.defineMethod("ioHistoryFile",
                   "The path of the saved history, ~/.io_history. Set it to nil to save none.",
                   R"io(
    home := System getEnvironmentVariable("HOME")
    if(home, home .. "/.io_history", nil)
  )io");
}

void definePrompt(Proto& cli) {
  cli.define("interactive", "Runs the prompt until `stop` or the end of input.",
             [](State& state, Value self) { return runPromptOf(state, self); });
  cli.define("stop", "Ends the prompt after the current entry, and returns self.",
             [](State& state, Value) { state.extension<Prompt>().isRunning = false; });
  cli.define("isRunning", nullptr,
             [](State& state, Value) { return state.extension<Prompt>().isRunning; });
  cli.define(
      "doLine(message)",
      "Evaluates a Message or a text in context, keeps the result in `_`, prints it and "
      "returns it.",
      [](State& state, Value self, Resolved code) { return evaluateAndPrint(state, self, code); });
  cli.define("writeCommandResult(result)", "Prints outPrompt and the result's asString.",
             [](State& state, Value self, Value result) {
               const Text shown(asString(state, result).utf8());
               const Text lead(asString(state, checked(send(state, self, "outPrompt"))).utf8());
               state.write(lead + shown + "\n");
             });
  cli.defineMethod("writeWelcomeBanner", "Prints the line with which the prompt starts.",
                   R"io(writeln("Io ", System version))io");
  cli.define("completions(text)", "A List of the names that Tab offers after the text.",
             [](State& state, Value self, std::string_view text) -> List& {
               return completionsOf(state, text, entryContext(state, self));
             });
  cli.defineMethod("completer", nullptr, "block(text, self completions(text))");
}

void defineLaunching(Proto& cli) {
  cli.define("run", "Does what `io` does when given the words in System args.",
             [](Invocation& call, Value) { return runArguments(call); });
  cli.define("doFile(path)", "Runs the file in context as the launch script; returns its value.",
             [](State& state, Value self, std::string_view path) {
               setLaunchScript(state, cString(path));
               return runFile(state, path, entryContext(state, self));
             });
  cli.define("doIorc", "Runs ~/.iorc in the Lobby, if there is one.",
             [](State& state, Value) { return passOn(state, runStartUpFile(state)); });
  cli.define("version", "Prints what `io --version` does.",
             [](State& state, Value) { state.write(versionText(state)); });
  cli.define(
      "help([topic])",
      "Prints the doc lines of a proto or slot, as in `CLI help(List append)`, or without a "
      "topic what `io --help` does.",
      [](Invocation& call, Value) {
        Message* topic = call.message->argument(0);
        call.state.write(topic != nullptr ? helpOn(call.state, *topic, call.sender()) : kUsage);
      });
}

}  // namespace

void installCli(State& state) {
  Proto lobby(state, "Lobby", *state.lobby.object());
  lobby.defineMethod("exit([status])",
                     "Leaves the prompt or ends the script, as `System exit` does.",
                     "System exit(status)");
  lobby.defineProperty("_", "The last result at the prompt.", state.nil);

  Proto cli(state, "CLI");
  cli.describe("The command line and the prompt. Change its slots in ~/.iorc to suit you.");
  state.extension<Prompt>().cli = &cli.object();
  defineSettings(state, cli);
  definePrompt(cli);
  defineLaunching(cli);
}

}  // namespace io
