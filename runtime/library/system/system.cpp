// System: the process, its environment and shell commands.
#include <sched.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdlib>

#include "runtime/concurrency/interrupts.h"
#include "runtime/core/list.h"
#include "runtime/core/map.h"
#include "runtime/core/module_directory.h"
#include "runtime/eval/proto.h"
#include "runtime/library/system/groups.h"
#include "runtime/library/system/native.h"
#include "runtime/library/system/paths.h"
#include "runtime/library/system/process.h"

namespace io {
namespace {

Map* parseOptions(Invocation& call, List& words) {
  State& state = call.state;
  Map* options = makeMap(state);
  for (size_t i = 0; i < words.size; ++i) {
    auto key = convert<std::string_view>(call, 0, words.items[i]);
    std::string_view value;
    if (key.starts_with("--")) {
      key.remove_prefix(2);
      if (const size_t cut = key.find('='); cut != std::string_view::npos) {
        value = key.substr(cut + 1);
        key = key.substr(0, cut);
      }
    }
    options->put(state, *makeText(state, key), makeText(state, value));
  }
  return options;
}

// In slices, so that an interrupt or an observer (a Sandbox's time limit) can end it.
Value sleepFor(Invocation& call, double seconds) {
  constexpr double kSlice = 0.05;
  State& state = call.state;
  flushOutput(state);
  const double end = secondsOn(CLOCK_MONOTONIC) + seconds;
  while (seconds > 0) {
    const timespec slice{0, static_cast<long>(std::min(seconds, kSlice) * 1e9)};
    nanosleep(&slice, nullptr);
    pollInterrupts(state);
    if (state.sendObserver != nullptr &&
        state.sendObserver(state, nullptr, call.self, call.sender()).isStop()) {
      return Value::stop();
    }
    seconds = end - secondsOn(CLOCK_MONOTONIC);
  }
  return call.self;
}

Object* runCommand(State& state, std::string_view command, double successStatus) {
  const CommandResult result = captureCommand(state, command);
  Object* report = makeObject(state);
  setSlot(state, report, "stdout", makeBytes(state, result.output));
  setSlot(state, report, "stderr", makeBytes(state, result.errors));
  setSlot(state, report, "exitStatus", Value(result.status));
  setSlot(state, report, "successStatus", Value(successStatus));
  setSlot(state, report, "succeeded", state.boolean(result.status == successStatus));
  setSlot(state, report, "failed", state.boolean(result.status != successStatus));
  return report;
}

// Found from lib/io, so that an installed tree can be moved.
Text installPrefix() { return Text(parentPath(parentPath(moduleDirectory()))); }

utsname systemNames() {
  utsname names{};
  uname(&names);
  return names;
}

void defineLaunch(State& state, Proto& system) {
  system.defineValue("args", "A List: the script's path as it was typed, then its arguments.",
                     makeList(state));
  system.defineValue("launchScript", "The script's path as it was typed; nil at the prompt.",
                     state.nil);
  system.defineValue("launchPath", "The script's directory; at the prompt, the working directory.",
                     state.nil);
  system.define("getOptions(words)",
                "A Map of a List of arguments: `--key=value` gives that pair, and `--key` or any "
                "other word a key with empty text.",
                [](Invocation& call, Value, List& words) { return parseOptions(call, words); });
  system.define("exit(status)", "Ends the program with the status, by default 0.",
                [](State& state, Value, std::optional<Index> status) {
                  const auto code = static_cast<int>(status.value_or(Index{0}));
                  return state.stopWith(Stop::Unwind, Value(code));
                });
  system.defineMethod("userInterruptHandler",
                      "Runs on Ctrl-C: shows the stack of each coroutine and exits with status "
                      "130. Replace it to do something else.",
                      R"io(
    writeln("\nInterrupted.")
    Scheduler currentCoroutine showStack
    Scheduler yieldingCoros foreach(showStack)
    System exit(130)
  )io");
  system.define(
      "daemon(keepDirectory, keepStreams)",
      "Always raises: a process with collector and compiler threads cannot fork safely.",
      [](Value) { fail("System daemon is not supported: start io with setsid or nohup"); });
}

void defineEnvironment(Proto& system) {
  system.define("getEnvironmentVariable(name)", "The variable's text, or nil.",
                [](Value, std::string_view name) -> std::optional<std::string_view> {
                  if (const char* value = std::getenv(cString(name))) return value;
                  return {};
                });
  system.define("setEnvironmentVariable(name, value)",
                "Sets the variable for the process and its later children, and returns self.",
                [](State& state, Value, std::string_view name, std::string_view value) {
                  if (setenv(cString(name), cString(value), 1) != 0) {
                    failWithReason(state, {"unable to set environment variable '", name, "'"});
                  }
                  if (name == "TZ") tzset();
                });
  system.define(
      "system(command)",
      "Runs the command in the shell and returns its exit status, which is 128 plus the "
      "signal if it was killed. Other coroutines run meanwhile.",
      [](State& state, Value, std::string_view command) { return awaitCommand(state, command); });
  system.define("runCommand(command, successStatus)",
                "Runs the command in the shell. Returns an object with its stdout, stderr and "
                "exitStatus, and with successStatus (by default 0), succeeded and failed.",
                [](State& state, Value, std::string_view command, std::optional<double> success) {
                  return runCommand(state, command, success.value_or(0));
                });
  system.define("sleep(seconds)", "Blocks every coroutine for that long and returns self.",
                [](Invocation& call, Value, double seconds) { return sleepFor(call, seconds); });
  system.define("errorNumber", "The text of the last system error that a slot met, or nil.",
                [](State& state, Value) {
                  const std::string_view text = lastSystemError(state);
                  return text.empty() ? nullptr : makeText(state, text);
                });
}

void defineFacts(Proto& system) {
  system.define("platform", "The operating system's name, such as Linux.",
                [](Value) { return Text(systemNames().sysname); });
  system.define("platformVersion", "The operating system's version, a dot, and its release.",
                [](Value) {
                  const utsname names = systemNames();
                  return Text(names.version) + "." + names.release;
                });
  system.define("installPrefix", "The root of the installed tree.",
                [](Value) { return installPrefix(); });
  system.defineMethod("ioPath", "The folder lib/io under installPrefix.",
                      R"io(Path with(installPrefix, "lib/io"))io");
  system.define("activeCpus", "How many processors the process may use.", [](Value) -> long {
    cpu_set_t cpus;
    if (sched_getaffinity(0, sizeof cpus, &cpus) == 0) return CPU_COUNT(&cpus);
    return sysconf(_SC_NPROCESSORS_ONLN);
  });
  system.define("thisProcessPid", "The id of the process.", [](Value) { return getpid(); });
}

void defineRuntime(State& state, Proto& system) {
  system.defineValue("version", "The date of the Io release that this one is compatible with.",
                     makeText(state, "20260302"));
  system.defineValue("iovmName", "The name of the language's virtual machine.",
                     makeText(state, "iolanguage"));
  system.defineValue("iospecVersion", "The version of the language's specification.",
                     makeText(state, "0.1.0"));
  system.define("symbols", "A List of the interned symbols: the names of slots and messages.",
                [](State& state, Value) {
                  List* symbols = makeList(state);
                  // The table's own order differs between processes.
                  GcVector<Symbol*> sorted = allSymbols(state);
                  std::ranges::sort(sorted, {}, &Symbol::text);
                  for (Symbol* symbol : sorted) symbols->append(state, symbol);
                  return symbols;
                });
  system.defineProperty("maxRecycledObjects", "A stored Number with no effect.", Value(1000));
  system.defineValue("recycledObjectCount", "Always 0: the collector keeps no pool of objects.",
                     Value(0));
  system.define("setLobby(object)",
                "Makes the object the root in which imported files run, and returns self.",
                [](Invocation& call, Value, Resolved lobby) {
                  if (lobby.isNumber()) call.failArgument(0, "Object", lobby);
                  call.state.lobby = lobby;
                });
}

}  // namespace

void installSystemObject(State& state) {
  Proto system(state, "System");
  system.describe("The running process: its arguments, environment and shell commands.");
  defineLaunch(state, system);
  defineEnvironment(system);
  defineFacts(system);
  defineRuntime(state, system);
}

}  // namespace io
