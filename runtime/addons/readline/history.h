// The lines entered so far, and their file.
//
// The file has one entry to a line, as GNU Readline's has. A carriage return stands for a newline
// inside an entry.
#pragma once

#include <histedit.h>

#include <clocale>

#include "runtime/core/state.h"

namespace io::readline {

// libedit converts text by the thread's locale, and ours is UTF-8 whatever the user's is.
class Utf8Locale {
public:
  Utf8Locale() : own_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), outer_(uselocale(own_)) {}
  ~Utf8Locale() {
    uselocale(outer_);
    if (own_ != nullptr) freelocale(own_);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;

private:
  locale_t own_;
  locale_t outer_;
};

History& historyOf(State& state);
// Skips an entry that is blank or repeats the latest.
void addHistory(State& state, std::string_view entry);
// A file that does not exist counts as empty. Both may fail().
void loadHistory(State& state, std::string_view path);
void saveHistory(State& state, std::string_view path);

}  // namespace io::readline
