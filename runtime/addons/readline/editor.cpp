// libedit's own signal handling would take over the process's handlers, so we read the keys for it,
// and look between them for an interrupt, a new window size, or a return from Ctrl-Z.
#include "runtime/addons/readline/editor.h"

#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>

#include "runtime/addons/readline/history.h"
#include "runtime/concurrency/interrupts.h"
#include "runtime/core/list.h"
#include "runtime/core/utf8.h"
#include "runtime/eval/evaluator.h"
#include "runtime/library/system/console.h"
#include "runtime/library/system/native.h"

namespace io::readline {
namespace {

using Words = GcVector<std::string_view>;

struct Editor {
  static Editor& of(EditLine* line) {
    Editor* editor = nullptr;
    el_get(line, EL_CLIENTDATA, &editor);
    return *editor;
  }

  State* state = nullptr;
  EditLine* line = nullptr;
  int columns = 0;
  // Of the line being read.
  bool isReading = false;
  bool isInterrupted = false;
  Text prompt;
  Block* completer = nullptr;
};

int terminalColumns() {
  winsize size{};
  return ioctl(STDIN_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col != 0 ? size.ws_col : 80;
}

// Answers false for an interrupt.
bool awaitKey(Editor& editor) {
  termios editing{};
  tcgetattr(STDIN_FILENO, &editing);
  for (bool isReady = false; !isReady;) {
    isReady = isReadable(stdin, Interrupts::kLongestWait);
    if (Interrupts::isUrgent(*editor.state)) return false;
    if (termios now{}; tcgetattr(STDIN_FILENO, &now) == 0 && now.c_lflag != editing.c_lflag) {
      tcsetattr(STDIN_FILENO, TCSADRAIN, &editing);
      el_set(editor.line, EL_REFRESH);
    }
    if (std::exchange(editor.columns, terminalColumns()) != editor.columns) el_resize(editor.line);
  }
  return true;
}

// Through C's stdin, so that keys typed ahead also reach `File standardInput`.
int readKey(EditLine* line, wchar_t* key) {
  Editor& editor = Editor::of(line);
  std::fflush(stdout);
  for (std::mbstate_t partial{};;) {
    editor.isInterrupted = !awaitKey(editor);
    if (editor.isInterrupted) return -1;
    const int next = std::getchar();
    if (next == EOF) return 0;
    const auto byte = static_cast<char>(next);
    const auto size = static_cast<ssize_t>(std::mbrtowc(key, &byte, 1, &partial));
    if (size >= 0) return 1;
    if (size == -1) partial = {};
  }
}

bool isInWord(char byte) {
  return (byte & 0x80) != 0 || byte == '_' || (byte >= '0' && byte <= '9') ||
         ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
}

Words completionsOf(Editor& editor, std::string_view before, std::string_view word) {
  State& state = *editor.state;
  const Value text = makeText(state, before);
  const Value answer = checked(callBlock(state, *editor.completer, {&text, 1}, state.lobby));
  Words words;
  if (const auto* list = checked(resolve(state, answer)).as<List>()) {
    for (const Value item : list->values()) {
      const auto* each = item.as<Sequence>();
      if (each != nullptr && each->utf8().starts_with(word)) words.push_back(each->utf8());
    }
  }
  return words;
}

std::string_view commonStartOf(const Words& words) {
  std::string_view common = words[0];
  for (const std::string_view word : words) {
    common = {common.begin(), std::ranges::mismatch(common, word).in1};
  }
  while (!isValidUtf8(common)) common.remove_suffix(1);
  return common;
}

void showInColumns(const Words& words, size_t columns) {
  const size_t width = std::ranges::max(words, {}, &std::string_view::size).size() + 2;
  const size_t perRow = std::max<size_t>(columns / width, 1);
  Text table;
  for (size_t i = 0; i < words.size(); ++i) {
    table.append(i % perRow == 0 ? Text("\n") : Text(width - words[i - 1].size(), ' '));
    table.append(words[i]);
  }
  std::puts(table.c_str());
}

unsigned char complete(Editor& editor) {
  const LineInfo& info = *el_line(editor.line);
  const Text before(info.buffer, info.cursor);
  // A Tab that indents, or that comes in the middle of pasted text, is only a Tab.
  if (editor.completer == nullptr || before.find_first_not_of(" \t") == Text::npos ||
      isReadable(stdin, 0)) {
    el_insertstr(editor.line, "\t");
    return CC_REFRESH;
  }
  const Text word(std::find_if_not(before.rbegin(), before.rend(), isInWord).base(), before.end());
  const Words words = completionsOf(editor, before, word);
  if (words.empty()) return CC_REFRESH_BEEP;
  if (const std::string_view common = commonStartOf(words); common.size() > word.size()) {
    el_insertstr(editor.line, Text(common.substr(word.size())).c_str());
    return CC_REFRESH;
  }
  if (words.size() == 1) return CC_NORM;
  showInColumns(words, editor.columns);
  return CC_REDISPLAY;
}

// Nothing may be thrown through libedit. A stop ends the line, and goes on from editLine().
unsigned char onTab(EditLine* line, int /*key*/) {
  Editor& editor = Editor::of(line);
  try {
    return complete(editor);
  } catch (...) {
    raiseThrown(*editor.state, nullptr);
    return CC_EOF;
  }
}

void start(State& state, Editor& editor) {
  editor.state = &state;
  History* entries = &historyOf(state);
  EditLine* line = editor.line = el_init("io", stdin, stdout, stderr);
  if (line == nullptr) throw std::bad_alloc();
  state.onDestroy.push_back([](State& ending) { el_end(ending.extension<Editor>().line); });
  el_set(line, EL_CLIENTDATA, &editor);
  el_set(line, EL_EDITOR, "emacs");
  el_set(line, EL_HIST, history, entries);
  el_wset(line, EL_GETCFN, readKey);
  el_set(line, EL_PROMPT, +[](EditLine* asking) { return Editor::of(asking).prompt.data(); });
  el_set(line, EL_ADDFN, "io-complete", "Complete the word before the cursor", onTab);
  constexpr const char* kBindings[][2] = {
      {"^I", "io-complete"},         {"^R", "em-inc-search-prev"},
      {"^W", "ed-delete-prev-word"}, {"\\e[3~", "ed-delete-next-char"},
      {"\\e[1~", "ed-move-to-beg"},  {"\\e[4~", "ed-move-to-end"},
      {"\\e[1;5C", "em-next-word"},  {"\\e[1;5D", "ed-prev-word"}};
  for (const auto& [keys, command] : kBindings) el_set(line, EL_BIND, keys, command, nullptr);
  el_source(line, nullptr);
}

// libedit crashes on a prompt that it cannot decode.
Text withoutStrayBytes(std::string_view bytes) {
  Text text;
  while (!bytes.empty()) {
    const char* start = bytes.data();
    const Utf8Character character = takeCharacter(bytes);
    text += character.isStray() ? "?" : std::string_view(start, character.length);
  }
  return text;
}

std::optional<Text> readOnce(State& state, Editor& editor) {
  const Utf8Locale locale;
  if (editor.line == nullptr) start(state, editor);
  std::clearerr(stdin);
  editor.isInterrupted = false;
  editor.isReading = true;
  // Else the prompt would appear while the terminal still echoes keys and acts on them.
  el_set(editor.line, EL_PREP_TERM, 1);
  int count = 0;
  const char* line = el_gets(editor.line, &count);
  editor.isReading = false;
  if (line == nullptr || count <= 0 || editor.isInterrupted) return {};
  Text text = line;
  if (text.ends_with('\n')) text.pop_back();
  return text;
}

}  // namespace

std::optional<Text> editLine(State& state, std::string_view prompt, Block* completer) {
  auto& editor = state.extension<Editor>();
  if (editor.isReading) fail("ReadLine is already reading a line");
  // libedit draws only the last line of a prompt well.
  const size_t lastLine = prompt.rfind('\n') + 1;
  state.write(prompt.substr(0, lastLine));
  for (const Text shown = withoutStrayBytes(prompt.substr(lastLine));; state.write("\n")) {
    flushOutput(state);
    editor.prompt = shown;
    editor.completer = completer;
    std::optional<Text> line = readOnce(state, editor);
    if (state.stop != Stop::None) throwPendingStop();
    if (!editor.isInterrupted) return line;
    pollInterrupts(state);
  }
}

}  // namespace io::readline
