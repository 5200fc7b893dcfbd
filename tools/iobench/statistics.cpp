#include "tools/iobench/statistics.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace iobench {
namespace {

constexpr double kRisk = 0.05;
// The deviation between separate runs that neither their samples nor the reference work reveal.
constexpr double kHiddenDrift = 0.02;
// A program's time follows about this power of the reference work's. A busy neighbour on the core
// gave the interpreter 0.6 to 0.8, and a slower clock gives 1.
constexpr double kSensitivity = 0.8, kSensitivityDeviation = 0.1;

struct Estimate {
  double mean, variance, freedom;
};

Samples sortedLogarithms(Samples samples) {
  for (double& sample : samples) sample = std::log(sample);
  std::sort(samples.begin(), samples.end());
  return samples;
}

// The mean of sorted[first, end), with Yuen's estimate of that mean's variance.
Estimate trimmedMean(const Samples& sorted, size_t first, size_t end) {
  const auto kept = static_cast<double>(end - first);
  const auto winsorised = [&](double x) { return std::clamp(x, sorted[first], sorted[end - 1]); };
  double sum = 0, centre = 0, squares = 0;
  for (size_t i = first; i < end; ++i) sum += sorted[i];
  for (const double x : sorted) centre += winsorised(x) / sorted.size();
  for (const double x : sorted) squares += std::pow(winsorised(x) - centre, 2);
  const double freedom = std::max(kept - 1, 1.0);
  return {sum / kept, squares / (kept * freedom), freedom};
}

Estimate fasterHalf(const Samples& seconds) {
  return trimmedMean(sortedLogarithms(seconds), 0, (seconds.size() + 1) / 2);
}

Estimate middleMean(const Samples& samples) {
  const size_t trimmed = samples.size() / 5;
  return trimmedMean(sortedLogarithms(samples), trimmed, samples.size() - trimmed);
}

// The t that Student's distribution exceeds in magnitude with the given probability.
double criticalT(double freedom, double risk) {
  // Absurd times in a results file give NaN, as elsewhere here, and no exception.
  namespace policies = boost::math::policies;
  using Quiet = policies::policy<policies::domain_error<policies::ignore_error>,
                                 policies::overflow_error<policies::ignore_error>>;
  const boost::math::students_t_distribution<double, Quiet> distribution(freedom);
  return quantile(complement(distribution, risk / 2));
}

Interval intervalOf(const Estimate& estimate, size_t ratioCount) {
  const double t = criticalT(std::min(estimate.freedom, 1000.0), kRisk / ratioCount);
  const double margin = std::min(t * std::sqrt(estimate.variance), 20.0);  // stays finite
  return {std::exp(estimate.mean), std::exp(estimate.mean - margin),
          std::exp(estimate.mean + margin)};
}

}  // namespace

double median(Samples samples) {
  std::sort(samples.begin(), samples.end());
  return (samples[(samples.size() - 1) / 2] + samples[samples.size() / 2]) / 2;
}

double geometricMean(const Samples& samples) {
  return std::exp(trimmedMean(sortedLogarithms(samples), 0, samples.size()).mean);
}

Interval typicalTime(const Samples& seconds) { return intervalOf(fasterHalf(seconds), 1); }

Samples corrected(Samples seconds, const Samples& referenceSeconds) {
  for (size_t i = 0; i < seconds.size(); ++i)
    seconds[i] /= std::pow(referenceSeconds[i], kSensitivity);
  return seconds;
}

Interval independentRatio(const Samples& before, const Samples& after, double drift,
                          size_t ratioCount) {
  const Estimate a = middleMean(before), b = middleMean(after);
  const double misfit = kSensitivityDeviation * std::log(drift);
  const double variance = a.variance + b.variance + kHiddenDrift * kHiddenDrift + misfit * misfit;
  // Welch's degrees of freedom, to which the fixed terms add no uncertainty.
  const double doubt = a.variance * a.variance / a.freedom + b.variance * b.variance / b.freedom;
  return intervalOf({b.mean - a.mean, variance, variance * variance / (doubt + 1e-30)}, ratioCount);
}

Interval pairedRatio(const Samples& before, const Samples& after, size_t ratioCount) {
  Samples ratios = after;
  for (size_t i = 0; i < ratios.size(); ++i) ratios[i] /= before[i];
  return intervalOf(middleMean(ratios), ratioCount);
}

}  // namespace iobench
