#include "runtime/library/system/paths.h"

#include <cstdlib>

#include "runtime/eval/proto.h"
#include "runtime/library/system/groups.h"
#include "runtime/library/system/native.h"

namespace io {

Text absolutePath(State& state, std::string_view path) {
  Text expanded(path);
  const char* home = std::getenv("HOME");
  if (home != nullptr && (path == "~" || path.starts_with("~/"))) {
    expanded = home;
    if (path.size() > 1) appendPath(expanded, path.substr(1));
  }
  if (expanded.starts_with('/')) return expanded;
  Text absolute(workingDirectory(state));
  appendPath(absolute, expanded);
  return absolute;
}

void installPath(State& state) {
  Proto path(state, "Path");
  path.describe("Builds and examines the text of paths.");
  path.define("with(parts...)",
              "The parts joined by single slashes, as a symbol. Skips nil; an absolute part does "
              "not start afresh, and `..` stays as it is.",
              [](Invocation& call, Value, Rest parts) {
                Text joined;
                for (size_t i = 0; i < parts.size(); ++i) {
                  if (!isYes(call.state, parts[i])) continue;
                  appendPath(joined, convert<std::string_view>(call, i, parts[i]));
                }
                return joined;
              });
  path.define("isPathAbsolute(path)", "Whether it is text that starts with a slash.",
              [](Value, Resolved value) {
                const auto* text = value.as<Sequence>();
                return text != nullptr && text->utf8().starts_with('/');
              });
  path.define("absolute(path)",
              "The path with a leading `~` expanded and, if relative, the working directory first.",
              [](State& state, Value, std::string_view text) { return absolutePath(state, text); });
  path.define("thisSourceFilePath", "The absolute path of the source file that asks.",
              [](Invocation& call, Value) {
                const Symbol* label = call.message->label;
                return absolutePath(call.state, label != nullptr ? label->text : "");
              });
  path.defineValue("hasDriveLetters", "False: paths here have no drive letters.", state.falseValue);
}

}  // namespace io
