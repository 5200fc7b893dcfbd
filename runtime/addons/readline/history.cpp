#include "runtime/addons/readline/history.h"

#include <fcntl.h>

#include <algorithm>
#include <cerrno>

#include "runtime/library/system/native.h"
#include "runtime/library/system/stream.h"

namespace io::readline {
namespace {

constexpr int kMostEntries = 1000;

struct KeptHistory {
  History* entries = nullptr;
};

// Oldest first.
Text textOf(History& entries) {
  const Utf8Locale locale;
  Text text;
  HistEvent event{};
  for (int step = H_LAST; history(&entries, &event, step) == 0; step = H_PREV) {
    Text entry = event.str;
    std::ranges::replace(entry, '\n', '\r');
    text.append(entry).append("\n");
  }
  return text;
}

}  // namespace

History& historyOf(State& state) {
  History*& entries = state.extension<KeptHistory>().entries;
  if (entries != nullptr) return *entries;
  entries = history_init();
  if (entries == nullptr) throw std::bad_alloc();
  state.onDestroy.push_back([](State& ending) { history_end(&historyOf(ending)); });
  HistEvent event{};
  history(entries, &event, H_SETSIZE, kMostEntries);
  history(entries, &event, H_SETUNIQUE, 1);
  return *entries;
}

void addHistory(State& state, std::string_view entry) {
  if (entry.find_first_not_of(" \t\r\n") == std::string_view::npos) return;
  const Utf8Locale locale;
  HistEvent event{};
  history(&historyOf(state), &event, H_ENTER, Text(entry).c_str());
}

void loadHistory(State& state, std::string_view path) {
  Stream* file = Stream::open(state, path, O_RDONLY, 0);
  if (file == nullptr && errno == ENOENT) return;
  if (file == nullptr) failWithReason(state, {"unable to read history from '", path, "'"});
  while (const auto line = file->readLine(state)) {
    Text entry(*line);
    std::ranges::replace(entry, '\r', '\n');
    addHistory(state, entry);
  }
  file->close(state);
}

void saveHistory(State& state, std::string_view path) {
  const Text text = textOf(historyOf(state));
  // What was typed may be secret.
  Stream* file = Stream::open(state, path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
  if (file == nullptr) failWithReason(state, {"unable to write history to '", path, "'"});
  file->write(state, text);
  file->close(state);
}

}  // namespace io::readline
