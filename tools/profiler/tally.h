// Adds up samples, and prints them as tables or as folded stacks.
#pragma once

#include <cstdio>
#include <map>
#include <string>

#include "tools/profiler/stacks.h"

namespace io {

class Tally {
public:
  void add(const SampledStack& stack, uint64_t milliseconds);
  void printTables(FILE* output) const;
  void printFolded(FILE* output) const;

private:
  struct Times {
    uint64_t own = 0;
    uint64_t total = 0;  // with callees
  };
  using Table = std::map<std::pair<std::string, SampledTier>, Times>;

  void printTable(FILE* output, const Table& table, bool hasTotals) const;

  void printRuntime(FILE* output) const;

  Table methods_;
  Table lines_;
  std::map<std::string, uint64_t> runtime_;  // the collector and the primitives
  std::map<std::string, uint64_t> stacks_;
  uint64_t milliseconds_ = 0;
};

}  // namespace io
