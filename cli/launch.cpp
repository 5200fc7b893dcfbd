#include "cli/launch.h"

#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "cli/repl.h"
#include "cli/top_level.h"
#include "runtime/core/list.h"
#include "runtime/eval/evaluator.h"
#include "runtime/syntax/compiler.h"
#include "runtime/syntax/source.h"
#include "simd/target.h"

namespace io {
namespace {

using Mode = Options::Mode;
using Words = std::span<const char* const>;

// Runs no Io code, and cannot fail whatever a script has done to Core.
Value systemOf(State& state) {
  const Value system = peek(slotValue(state, state.protos.core, "System"));
  return system.as<Object>() != nullptr ? system : makeObject(state);
}

Text versionOf(State& state) {
  const auto* version = slotValue(state, systemOf(state), "version").as<Sequence>();
  return Text(version != nullptr ? version->utf8() : "");
}

// Absolute, unless the working directory is gone.
Text directoryOf(std::string_view path) {
  const size_t slash = path.rfind('/');
  Text directory(slash == std::string_view::npos ? "." : path.substr(0, slash + 1));
  char absolute[PATH_MAX];
  return realpath(directory.c_str(), absolute) != nullptr ? absolute : directory;
}

// script is null if there is none.
void setLaunchScript(State& state, const char* script) {
  const Value system = systemOf(state);
  setSlot(state, system, "launchScript", script != nullptr ? makeText(state, script) : state.nil);
  setSlot(state, system, "launchPath",
          makeText(state, directoryOf(script != nullptr ? script : "")));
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
  char chunk[4096];
  while (std::feof(stdin) == 0) {
    bytes.append(chunk, std::fread(chunk, 1, sizeof chunk, stdin));
    if (std::ferror(stdin) != 0) fail({"unable to read standard input: ", std::strerror(errno)});
  }
  return runSource(state, decodeSource(bytes), label);
}

Value runCode(State& state, std::string_view code) {
  return runSource(state, code, kCommandLineLabel);
}

Text joined(Words words) {
  Text text;
  for (const char* word : words) text.append(text.empty() ? "" : " ").append(word);
  return text;
}

Outcome runStartUpFile(State& state) {
  const char* home = std::getenv("HOME");
  if (home == nullptr) return {};
  const Text path = Text(home).append("/.iorc");
  return access(path.c_str(), F_OK) == 0 ? runFileAtTopLevel(state, path) : Outcome();
}

// An exception in one of the files is reported, and the prompt can then be used to look into it.
int runFilesThenPrompt(State& state, Words paths) {
  const Text version = versionOf(state);
  for (const char* path : paths) {
    setLaunchScript(state, path);
    const Outcome outcome = runFileAtTopLevel(state, path);
    if (outcome.hasExited) return outcome.status;
  }
  setLaunchScript(state, nullptr);
  std::printf("Io %s\n", version.c_str());
  return runPrompt(state);
}

}  // namespace

int launch(State& state, const Options& options) {
  const Words words = options.words;
  const Mode mode = options.mode;
  if (mode == Mode::Version) {
    std::printf("Io Programming Language, v. %s\nSIMD target: %s\n", versionOf(state).c_str(),
                simd::targetName());
    return 0;
  }

  definePromptSlots(state);
  setArguments(state, words);
  setLaunchScript(state, mode == Mode::Script || mode == Mode::StandardInput ? words[0] : nullptr);
  const Outcome startUp = runStartUpFile(state);
  if (startUp.hasExited) return startUp.status;

  constexpr const char* kMainScript[] = {"main.io"};
  switch (mode) {
    case Mode::Script: return runFileAtTopLevel(state, words[0]).status;
    case Mode::StandardInput: return runAtTopLevel(state, runStandardInput, words[0]).status;
    case Mode::Evaluate: return runAtTopLevel(state, runCode, joined(words.subspan(1))).status;
    case Mode::FilesThenPrompt: return runFilesThenPrompt(state, words.subspan(1));
    default:
      return runFilesThenPrompt(state, access(kMainScript[0], F_OK) == 0 ? kMainScript : Words());
  }
}

}  // namespace io
