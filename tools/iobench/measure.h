// Takes the samples. A round runs every benchmark once under every command, so a slow spell of the
// machine touches a few samples of each benchmark instead of all samples of one.
#pragma once

#include <functional>
#include <vector>

#include "tools/iobench/results.h"
#include "tools/iobench/suite.h"

namespace iobench {

struct Schedule {
  int warmups = 1;
  int runs = 15;
  double timeoutSeconds = 60;
  bool quiet = false;
};

// Names the benchmarks that need more samples than they have.
using Doubts = std::function<Words(const std::vector<Results>&)>;

// One Results for each command. Progress and failures go to standard error. Benchmarks that are in
// doubt after the schedule's runs get as many again, up to four times as many in all.
std::vector<Results> measure(const std::vector<Words>& commands, const std::vector<Case>& cases,
                             const Schedule& schedule, const Doubts& doubts = {});

// The machine, the date, and what `COMMAND --version` says, unless the command is empty.
Results describeSetting(const Words& command);

}  // namespace iobench
