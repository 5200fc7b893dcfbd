// One HTML page that needs no script and no other file.
#pragma once

#include <string>
#include <vector>

#include "tools/iobench/results.h"

namespace iobench {

// Shows the last run against the one before it, and each benchmark over all runs, oldest first.
std::string htmlReport(const std::vector<Results>& runs, double thresholdPercent);

}  // namespace iobench
