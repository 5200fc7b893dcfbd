#include "tools/iobench/comparison.h"

#include <algorithm>
#include <cmath>

namespace iobench {
namespace {

// Why the two have no ratio, if they have none.
std::optional<Verdict> obstacle(const Benchmark* before, const Benchmark* after) {
  if (after == nullptr) return Verdict::Removed;
  const bool failedBefore = before != nullptr && !before->failure.empty();
  if (!after->failure.empty()) return failedBefore ? Verdict::StillFailing : Verdict::Broken;
  if (before == nullptr) return Verdict::Added;
  if (failedBefore) return Verdict::Fixed;
  if (before->arguments != after->arguments) return Verdict::OtherArguments;
  if (std::min(before->seconds.size(), after->seconds.size()) < kFewestSamples) {
    return Verdict::TooFewRuns;
  }
  return std::nullopt;
}

Verdict judge(const Interval& ratio, double limit) {
  if (ratio.value > limit && ratio.low > 1) return Verdict::Slower;
  if (ratio.value < 1 / limit && ratio.high < 1) return Verdict::Faster;
  return ratio.high > limit ? Verdict::Unsure : Verdict::Same;
}

struct Measurement {
  Interval ratio;
  double drift = 1;  // how much slower the machine itself became
};

Measurement ratioOf(const Benchmark& before, const Benchmark& after, bool paired,
                    size_t ratioCount) {
  Samples old = before.netSeconds(), now = after.netSeconds();
  if (paired && old.size() == now.size()) return {pairedRatio(old, now, ratioCount)};
  double drift = 1;
  if (!before.referenceSeconds.empty() && !after.referenceSeconds.empty()) {
    old = corrected(old, before.referenceSeconds);
    now = corrected(now, after.referenceSeconds);
    drift = geometricMean(after.referenceSeconds) / geometricMean(before.referenceSeconds);
  }
  return {independentRatio(old, now, drift, ratioCount), drift};
}

std::vector<Note> notesOn(const Results& before, const Results& after, double drift) {
  std::vector<Note> notes;
  const auto noteChange = [&](const char* remark, const std::string& old, const std::string& now) {
    if (old != now) notes.push_back({remark, old + " -> " + now});
  };
  noteChange("Warning: the machines differ:", describe(before.machine), describe(after.machine));
  noteChange("The versions differ:", before.version, after.version);
  noteChange("The commands differ:", join(before.command, " "), join(after.command, " "));
  if (std::abs(drift - 1) >= 0.02) {
    notes.push_back({format("The machine itself took %.2f times as long for fixed work; the ratios "
                            "allow for that.",
                            drift),
                     ""});
  }
  for (const Results* side : {&before, &after}) {
    for (const Benchmark& benchmark : side->benchmarks) {
      if (benchmark.failure.empty()) continue;
      notes.push_back({side == &before ? "Failed in the old run:" : "Failed in the new run:",
                       benchmark.name + ": " + benchmark.failure});
    }
  }
  return notes;
}

std::string conclude(const Comparison& comparison, const Samples& ratios, double threshold) {
  Words counts;
  for (int kind = 0; kind <= static_cast<int>(Verdict::TooFewRuns); ++kind) {
    const auto verdict = static_cast<Verdict>(kind);
    const long count = std::count_if(comparison.changes.begin(), comparison.changes.end(),
                                     [&](const Change& each) { return each.verdict == verdict; });
    if (count > 0) counts.push_back(format("%ld %s", count, nameOf(verdict)));
  }
  std::string text = format("%s at a threshold of %g%%: %s.",
                            comparison.regressed ? "Regression"
                            : comparison.usable  ? "No regression"
                                                 : "Nothing to compare",
                            threshold, join(counts, ", ").c_str());
  if (ratios.size() > 1) text += format(" Geometric mean %.2f.", geometricMean(ratios));
  return text;
}

}  // namespace

const char* nameOf(Verdict verdict) {
  switch (verdict) {
    case Verdict::Same: return "same";
    case Verdict::Unsure: return "unsure";
    case Verdict::Faster: return "faster";
    case Verdict::Slower: return "slower";
    case Verdict::Broken: return "broken";
    case Verdict::Fixed: return "fixed";
    case Verdict::StillFailing: return "still failing";
    case Verdict::Added: return "added";
    case Verdict::Removed: return "removed";
    case Verdict::OtherArguments: return "with other arguments";
    case Verdict::TooFewRuns: return "with under 3 runs";
  }
  return "";
}

Comparison compare(const Results& before, const Results& after, double thresholdPercent) {
  Comparison comparison;
  std::vector<Change>& changes = comparison.changes;
  for (const Benchmark& each : after.benchmarks) {
    changes.push_back({each.name, before.find(each.name), &each, {}, {}});
  }
  for (const Benchmark& each : before.benchmarks) {
    if (after.find(each.name) == nullptr) changes.push_back({each.name, &each, nullptr, {}, {}});
  }
  const size_t ratioCount = std::count_if(changes.begin(), changes.end(), [](const Change& each) {
    return !obstacle(each.before, each.after);
  });

  const bool paired = !before.pairing.empty() && before.pairing == after.pairing;
  Samples ratios, drifts;
  for (Change& change : changes) {
    if (const auto verdict = obstacle(change.before, change.after)) {
      change.verdict = *verdict;
    } else {
      const auto [ratio, drift] = ratioOf(*change.before, *change.after, paired, ratioCount);
      change.ratio = ratio;
      drifts.push_back(drift);
      change.verdict = judge(*change.ratio, 1 + thresholdPercent / 100);
      ratios.push_back(change.ratio->value);
    }
    comparison.regressed |= change.isRegression();
  }
  comparison.usable = comparison.regressed || !ratios.empty();
  comparison.notes = notesOn(before, after, drifts.empty() ? 1 : geometricMean(drifts));
  comparison.conclusion = conclude(comparison, ratios, thresholdPercent);
  return comparison;
}

}  // namespace iobench
