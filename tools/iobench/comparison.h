// Judges one Results against another. A Comparison points into both.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/iobench/results.h"
#include "tools/iobench/statistics.h"

namespace iobench {

enum class Verdict {
  Same,
  Unsure,  // too noisy to show a slow-down or to rule one out
  Faster,
  Slower,
  Broken,
  Fixed,
  StillFailing,
  Added,
  Removed,
  OtherArguments,
  TooFewRuns,
};

struct Change {
  std::string name;
  const Benchmark* before = nullptr;
  const Benchmark* after = nullptr;
  Verdict verdict = Verdict::Same;
  std::optional<Interval> ratio;

  [[nodiscard]] bool isRegression() const {
    return verdict == Verdict::Slower || verdict == Verdict::Broken;
  }
};

// A remark in our words, followed by text from the files, which needs escaping.
struct Note {
  std::string remark, quotation;
};

struct Comparison {
  std::vector<Change> changes;
  std::vector<Note> notes;
  std::string conclusion;
  bool regressed = false;
  bool usable = false;  // whether anything could be judged
};

Comparison compare(const Results& before, const Results& after, double thresholdPercent);
const char* nameOf(Verdict verdict);

}  // namespace iobench
