// Commands that take turns at one job, and the best that each achieves.
#pragma once

#include <string>
#include <vector>

#include "tools/iobench/suite.h"

namespace bench {

using iobench::Words;

struct Entrant {
  std::string name;
  Words command;
  std::string extension;  // of the scripts that it runs
};

struct Attempt {
  Words command;
  iobench::Case job;
};

struct Score {
  double seconds = 0;        // the least of all runs
  double peakKilobytes = 0;  // the most
};

// The rows of FOLDER/sizes.tsv. Each script lacks its extension.
std::vector<iobench::Case> readSizes(const std::string& folder, bool small);

// A wrong result or a crash throws Unusable, so that no table shows its time.
std::vector<Score> takeTurns(const std::vector<Attempt>& attempts, int runs);
std::vector<Score> takeTurns(const std::vector<Entrant>& entrants, const iobench::Case& job,
                             int runs);

}  // namespace bench
