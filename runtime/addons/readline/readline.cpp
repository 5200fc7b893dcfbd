// The ReadLine object.
#include <cstdlib>

#include "runtime/addons/readline/editor.h"
#include "runtime/addons/readline/history.h"
#include "runtime/eval/proto.h"
#include "runtime/library/loading/shipped.h"
#include "runtime/library/system/console.h"

namespace io::readline {
namespace {

std::optional<Text> readLine(Invocation& call, Value self, Value prompt) {
  State& state = call.state;
  if (prompt == state.nil) prompt = checked(send(state, self, "prompt"));
  const auto shown = convert<std::optional<std::string_view>>(call, 0, prompt).value_or("");
  if (!hasTerminal(state)) return readPlainLine(state, shown);
  return editLine(state, shown, peek(slotValue(state, self, "completer")).as<Block>());
}

Text historyPath(std::optional<std::string_view> path) {
  if (path) return Text(*path);
  const char* home = std::getenv("HOME");
  if (home == nullptr) fail("the history needs a path, since HOME is not set");
  return Text(home).append("/.history");
}

void install(State& state) {
  using Path = std::optional<std::string_view>;
  Proto proto(state, "ReadLine");
  proto.describe("Reads lines from standard input, with editing and history on a terminal.");
  proto.defineProperty("prompt", "What readLine shows if it is given no prompt.",
                       state.names.empty);
  proto.defineProperty(
      "completer",
      "nil, or a block for Tab to call with the text before the cursor. It returns "
      "a List of the words that the last word there may become.",
      state.nil);
  proto.define(
      "readLine([prompt])",
      "Shows the prompt and returns the next line without its newline, or nil at the end of input.",
      [](Invocation& call, Value self, Resolved prompt) { return readLine(call, self, prompt); });
  proto.define(
      "addHistory(line)",
      "Adds the line to the latest 1,000, unless it is blank or a repeat. Returns self.",
      [](State& state, Value /*self*/, std::string_view line) { addHistory(state, line); });
  proto.define(
      "loadHistory([path])",
      "Adds the lines of the file, by default ~/.history, if it exists. Returns self.",
      [](State& state, Value /*self*/, Path path) { loadHistory(state, historyPath(path)); });
  proto.define(
      "saveHistory([path])",
      "Writes the history to the file, by default ~/.history, and returns self.",
      [](State& state, Value /*self*/, Path path) { saveHistory(state, historyPath(path)); });
}

}  // namespace
}  // namespace io::readline

void ioInstallAddon(io::State& state) { io::readline::install(state); }
