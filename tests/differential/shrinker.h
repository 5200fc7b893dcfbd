// Makes a failing program small enough to read.
#pragma once

#include "tests/differential/runner.h"

namespace io::differential {

// Deletes and simplifies statements and arguments for as long as the tiers still differ.
std::string shrink(const Runner& runner, std::string program, uint64_t seed);

}  // namespace io::differential
