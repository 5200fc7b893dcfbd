// Takes the samples. A round runs every benchmark once under every command, so a slow spell of the
// machine touches a few samples of each benchmark instead of all samples of one.
#pragma once

#include <vector>

#include "iobench/results.h"
#include "iobench/suite.h"

namespace iobench {

struct Schedule {
  int warmups = 1;
  int runs = 15;
  double timeoutSeconds = 60;
  bool quiet = false;
};

// One Results for each command. Progress and failures go to standard error.
std::vector<Results> measure(const std::vector<Words>& commands, const std::vector<Case>& cases,
                             const Schedule& schedule);

// The machine, the date, and what `COMMAND --version` says, unless the command is empty.
Results describeSetting(const Words& command);

}  // namespace iobench
