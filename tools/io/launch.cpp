#include "tools/io/launch.h"

#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>

#include "runtime/core/list.h"
#include "runtime/eval/compiler.h"
#include "runtime/eval/evaluator.h"
#include "runtime/library/system/console.h"
#include "runtime/syntax/source.h"
#include "simd/target.h"
#include "tools/io/cli_object.h"
#include "tools/io/ctrl_c.h"
#include "tools/io/repl.h"

namespace io {
namespace {

// Machine code cannot pass on a C++ exception. It meets one only if even the heap's reserve is
// gone.
void exitCleanlyWhenOutOfMemory() {
  static const std::terminate_handler fallback = std::set_terminate([] {
    try {
      if (std::current_exception() != nullptr) throw;
    } catch (const std::bad_alloc&) {
      std::fflush(nullptr);
      std::fputs("io: out of memory\n", stderr);
      std::_Exit(EXIT_FAILURE);
    } catch (...) {
      fallback();
    }
    fallback();
  });
}

using Mode = Options::Mode;
using Words = std::span<const char* const>;

// Runs no Io code, and cannot fail whatever a script has done to Core.
Value systemOf(State& state) {
  const Value system = peek(slotValue(state, state.protos.core, "System"));
  return system.as<Object>() != nullptr ? system : makeObject(state);
}

// Absolute, unless the working directory is gone.
Text directoryOf(std::string_view path) {
  const size_t slash = path.rfind('/');
  Text directory(slash == std::string_view::npos ? "." : path.substr(0, slash + 1));
  char absolute[PATH_MAX];
  return realpath(directory.c_str(), absolute) != nullptr ? absolute : directory;
}

void setArguments(State& state, Words words) {
  List* arguments = makeList(state);
  for (const char* word : words) arguments->append(state, makeText(state, word));
  setSlot(state, systemOf(state), "args", arguments);
}

Value runSource(State& state, std::string_view source, std::string_view label) {
  return evaluate(state, compileSource(state, source, intern(state, label)), state.lobby);
}

Value runStandardInput(State& state, std::string_view label) {
  Text bytes;
  while (true) {
    awaitInput(state, stdin);
    const int byte = std::getchar();
    if (byte == EOF) break;
    bytes += static_cast<char>(byte);
  }
  if (std::ferror(stdin) != 0) fail({"unable to read standard input: ", std::strerror(errno)});
  return runSource(state, syntax::decodeSource<Text>(bytes), label);
}

Value runCode(State& state, std::string_view code) {
  return runSource(state, code, kCommandLineLabel);
}

Text joined(Words words) {
  Text text;
  for (const char* word : words) text.append(text.empty() ? "" : " ").append(word);
  return text;
}

// An exception in one of the files is reported, and the prompt can then be used to look into it.
Outcome runFilesThenPrompt(State& state, Words paths) {
  const bool wasAtPrompt = setAtPrompt(state, true);
  Outcome outcome;
  for (size_t i = 0; i < paths.size() && !outcome.hasExited; ++i) {
    setLaunchScript(state, paths[i]);
    outcome = runFileAtTopLevel(state, paths[i]);
  }
  setAtPrompt(state, wasAtPrompt);
  if (outcome.hasExited) return outcome;
  setLaunchScript(state, nullptr);
  return runPrompt(state);
}

void setLaunchScriptOf(State& state, const Options& options) {
  const bool hasScript = options.mode == Mode::Script || options.mode == Mode::StandardInput;
  setLaunchScript(state, hasScript ? options.words[0] : nullptr);
}

Outcome runMode(State& state, const Options& options) {
  constexpr const char* kMainScript[] = {"main.io"};
  const Words words = options.words;
  switch (options.mode) {
    case Mode::Script: return runFileAtTopLevel(state, words[0]);
    case Mode::StandardInput: return runAtTopLevel(state, runStandardInput, words[0]);
    case Mode::Evaluate: return runAtTopLevel(state, runCode, joined(words.subspan(1)));
    case Mode::FilesThenPrompt: return runFilesThenPrompt(state, words.subspan(1));
    case Mode::Version: std::fputs(versionText(state).c_str(), stdout); return {};
    case Mode::Help: std::fputs(kUsage, stdout); return {};
    default:
      return runFilesThenPrompt(state, access(kMainScript[0], F_OK) == 0 ? kMainScript : Words());
  }
}

}  // namespace

Text versionText(State& state) {
  const auto* version = slotValue(state, systemOf(state), "version").as<Sequence>();
  return Text("Io Programming Language, v. ")
      .append(version != nullptr ? version->utf8() : "")
      .append("\nSIMD target: ")
      .append(simd::targetName())
      .append("\n");
}

void setLaunchScript(State& state, const char* script) {
  const Value system = systemOf(state);
  setSlot(state, system, "launchScript", script != nullptr ? makeText(state, script) : state.nil);
  setSlot(state, system, "launchPath",
          makeText(state, directoryOf(script != nullptr ? script : "")));
}

Outcome runStartUpFile(State& state) {
  const char* home = std::getenv("HOME");
  if (home == nullptr) return {};
  const Text path = Text(home).append("/.iorc");
  return access(path.c_str(), F_OK) == 0 ? runFileAtTopLevel(state, path) : Outcome();
}

Outcome runCommandLine(State& state, Words words) {
  const Options options = parseOptions(words, nullptr);
  if (!options.error.empty()) fail(options.error);
  setLaunchScriptOf(state, options);
  return runMode(state, options);
}

int launch(State& state, const Options& options) {
  if (options.mode == Mode::Version) return runMode(state, options).status;
  if (options.maxHeapBytes != 0) setHeapLimit(options.maxHeapBytes);
  exitCleanlyWhenOutOfMemory();
  installCli(state);
  catchCtrlC(state);
  setArguments(state, options.words);
  setLaunchScriptOf(state, options);
  const Outcome startUp = runStartUpFile(state);
  return startUp.hasExited ? startUp.status : runMode(state, options).status;
}

}  // namespace io
