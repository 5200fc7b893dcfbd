// Estimates from noisy times; docs/benchmarking.md gives the reasons. The work is done on
// logarithms, where a ratio is a difference and noise does not grow with the time.
#pragma once

#include <cstddef>

#include "tools/iobench/results.h"

namespace iobench {

// With fewer samples, trimming leaves no spread to measure.
constexpr size_t kFewestSamples = 3;

struct Interval {
  double value = 1, low = 1, high = 1;
};

double median(Samples samples);
double geometricMean(const Samples& samples);

// The geometric mean of the faster half, with its 95% interval if there are enough samples.
Interval typicalTime(const Samples& seconds);

// The samples, with the machine's speed at the time of each taken out.
Samples corrected(Samples seconds, const Samples& referenceSeconds);

// Each ratio is after over before. The intervals of `ratioCount` ratios hold together at 95%.

// For samples taken at different times, both corrected or neither. `drift` is the ratio of the
// reference work's times, or 1 without correction.
Interval independentRatio(const Samples& before, const Samples& after, double drift,
                          size_t ratioCount);
// For samples taken in turns, equal in number.
Interval pairedRatio(const Samples& before, const Samples& after, size_t ratioCount);

}  // namespace iobench
