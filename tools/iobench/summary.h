// Results and comparisons as tables, for a terminal or a pull request.
#pragma once

#include <string>

#include "tools/iobench/comparison.h"

namespace iobench {

std::string summarise(const Results& results);
std::string summarise(const Comparison& comparison, bool markdown);

// The columns of a comparison. Only the first cell, the name, needs escaping.
Words changeHeadings();
Words cellsOf(const Change& change);

}  // namespace iobench
