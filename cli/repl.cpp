#include "cli/repl.h"

#include <cstdio>

#include "cli/top_level.h"
#include "runtime/eval/proto.h"
#include "runtime/syntax/compiler.h"
#include "runtime/syntax/lexer.h"

namespace io {
namespace {

// Appends a line with its newline. Answers false at the end of input.
bool readLine(const char* prompt, Text& entry) {
  std::fputs(prompt, stdout);
  if (std::fflush(stdout) != 0) return false;
  const size_t sizeBefore = entry.size();
  for (int byte = 0; byte != '\n' && (byte = std::getchar()) != EOF;) {
    entry.push_back(static_cast<char>(byte));
  }
  return entry.size() > sizeBefore;
}

// Whether a bracket, a triple quote or a comment is still open.
bool needsMoreLines(State& state, std::string_view source) {
  int depth = 0;
  std::string_view unread = source;
  try {
    Lexer lexer(state, source, nullptr);
    for (Token token = lexer.next(); token.kind != Token::Kind::End; token = lexer.next()) {
      if (token.kind == Token::Kind::Open) ++depth;
      if (token.kind == Token::Kind::Close && --depth < 0) return false;
      unread = source.substr(token.offset + token.text.size());
    }
    return depth > 0;
  } catch (const PendingStop&) {
    const std::string_view error =
        slotValue(state, state.takeStop(), "error").as<Sequence>()->utf8();
    if (error.find("unterminated comment") != std::string_view::npos) return true;
    if (error.find("unterminated quote") == std::string_view::npos) return false;
    return depth > 0 || unread.find('"') == unread.find(R"(""")");
  }
}

// Empty at the end of input.
Text readEntry(State& state) {
  Text entry;
  const char* prompt = "Io> ";
  while (readLine(prompt, entry) && needsMoreLines(state, entry)) prompt = "... ";
  return entry;
}

Value evaluateAndPrint(State& state, std::string_view source) {
  Message* code = compileSource(state, source, intern(state, kCommandLineLabel));
  Value result = evaluate(state, code, state.lobby);
  if (result.isStop()) {
    if (state.isUnwinding()) return result;
    result = state.takeStop();
  }
  setSlot(state, state.lobby, "_", result);
  state.write(Text("==> ").append(asString(state, result).utf8()).append("\n"));
  return result;
}

}  // namespace

void definePromptSlots(State& state) {
  Proto lobby(state, "Lobby", *state.lobby.object());
  lobby.defineMethod("exit([status])",
                     "Leaves the prompt or ends the script, as `System exit` does.",
                     "System exit(status)");
  lobby.defineProperty("_", "The last result at the prompt.", state.nil);
}

int runPrompt(State& state) {
  for (Text entry = readEntry(state); !entry.empty(); entry = readEntry(state)) {
    const Outcome outcome = runAtTopLevel(state, evaluateAndPrint, entry);
    if (outcome.hasExited) return outcome.status;
  }
  std::putchar('\n');
  return 0;
}

}  // namespace io
