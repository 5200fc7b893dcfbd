// The words of a command line, sorted into flags and operands. Mistakes throw Unusable.
#pragma once

#include <string>

#include "tools/iobench/text.h"

namespace iobench {

class Arguments {
public:
  // `accepted` lists the flags, such as "--quiet --runs=": those ending in = take a value.
  Arguments(const Words& words, const std::string& accepted);

  [[nodiscard]] bool has(const char* flag) const { return find(flag) != nullptr; }
  // Empty if the flag is absent.
  [[nodiscard]] std::string text(const char* flag) const;
  [[nodiscard]] double number(const char* flag, double fallback, double least, double most) const;
  [[nodiscard]] int count(const char* flag, int fallback, int least) const;

  Words operands;

private:
  [[nodiscard]] const std::string* find(const char* flag) const;

  Words flags_, values_;
};

// Calls `body` with the program's arguments, and reports Unusable with status 2.
int runMain(const char* program, int count, char** arguments, int (*body)(const Words&));

}  // namespace iobench
