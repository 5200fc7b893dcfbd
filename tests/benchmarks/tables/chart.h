// The README's chart: a row for each program, and a mark for each entrant's time.
#pragma once

#include <string>
#include <vector>

#include "tests/benchmarks/tables/contest.h"

namespace bench {

struct ChartRow {
  std::string name;
  std::vector<double> times;  // one for each entrant
};

// Times are multiples of the baseline's. The last row is set apart, as the summary of the others.
std::string drawChart(const std::vector<Entrant>& entrants, const std::string& baseline,
                      const std::vector<ChartRow>& rows);

}  // namespace bench
