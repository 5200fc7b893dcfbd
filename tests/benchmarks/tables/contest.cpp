#include "tests/benchmarks/tables/contest.h"

#include <algorithm>

namespace bench {

using namespace iobench;

std::vector<Case> readSizes(const std::string& folder, bool small) {
  const std::string path = folder + "/sizes.tsv";
  const Words lines = split(readFile(path), '\n');
  std::vector<Case> cases;
  for (size_t i = 1; i < lines.size(); ++i) {
    const Words cells = split(lines[i], '\t');
    if (cells.size() != 5) throw Unusable{format("%s:%zu: needs 5 columns", path.c_str(), i + 1)};
    const size_t size = small ? 1 : 3;
    cases.push_back({cells[0], folder + '/' + cells[0], {cells[size]}, cells[size + 1]});
  }
  return cases;
}

std::vector<Score> takeTurns(const std::vector<Attempt>& attempts, int runs) {
  constexpr double kTimeoutSeconds = 300;
  std::vector<Score> scores(attempts.size(), {kTimeoutSeconds, 0});
  for (int run = 0; run < runs; ++run) {
    for (size_t i = 0; i < attempts.size(); ++i) {
      const Words command = attempts[i].job.commandLine(attempts[i].command);
      const Outcome outcome = runProcess(command, kTimeoutSeconds);
      const std::string failure = attempts[i].job.failureOf(outcome);
      if (!failure.empty()) throw Unusable{join(command, " ").append(": ").append(failure)};
      scores[i] = {std::min(scores[i].seconds, outcome.seconds),
                   std::max(scores[i].peakKilobytes, outcome.peakKilobytes)};
    }
  }
  return scores;
}

std::vector<Score> takeTurns(const std::vector<Entrant>& entrants, const Case& job, int runs) {
  std::vector<Attempt> attempts;
  for (const Entrant& entrant : entrants) {
    attempts.push_back({entrant.command, job});
    attempts.back().job.script += entrant.extension;
  }
  return takeTurns(attempts, runs);
}

}  // namespace bench
