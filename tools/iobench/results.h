// What one run measured, and its file, whose format docs/benchmarking.md describes.
//
// Invariant: a Benchmark has either a failure or at least one sample, never both.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tools/iobench/text.h"

namespace iobench {

using Samples = std::vector<double>;

struct Benchmark {
  std::string name;
  Words arguments;
  std::string failure;
  // One item for each round. All but `seconds` may be empty.
  Samples seconds, waitSeconds, cpuSeconds, peakKilobytes;
  Samples compilations, compileMilliseconds, deoptimisations;
  Samples referenceSeconds;  // a fixed piece of work, timed right after the sample

  // What is compared: wall time, less the wait for a core that other processes held.
  [[nodiscard]] Samples netSeconds() const;
};

struct Machine {
  std::string cpu, system, simd;
  double cores = 0;
};

struct Results {
  std::string label, date, version;
  std::string pairing;  // shared by the two sides of one `ab` run, else empty
  Words command;
  Machine machine;
  std::vector<Benchmark> benchmarks;

  [[nodiscard]] const Benchmark* find(const std::string& name) const;
};

std::string describe(const Machine& machine);
std::string toJson(const Results& results);
// Throws Unusable. The file's name is the label if the file has none.
Results parseResults(std::string_view text, const std::string& fileName);

}  // namespace iobench
