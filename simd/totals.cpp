#include <limits>

#include "simd/kernels.h"

namespace simd {
namespace {

double identityOf(Reduction reduction) {
  switch (reduction) {
    case Reduction::Product: return 1;
    case Reduction::Min: return std::numeric_limits<double>::infinity();
    case Reduction::Max: return -std::numeric_limits<double>::infinity();
    default: return 0;
  }
}

template <size_t half, class Combine>
double foldInHalves(double* lanes, Combine combine) {
  for (size_t i = 0; i < half; ++i) lanes[i] = combine(lanes[i], lanes[i + half]);
  if constexpr (half > 1) return foldInHalves<half / 2>(lanes, combine);
  return lanes[0];
}

}  // namespace

Totals::Totals(Reduction reduction) : reduction_(reduction) {
  const double identity = identityOf(reduction);
  for (double& lane : lanes_) lane = identity;
}

double Totals::finish() {
  switch (reduction_) {
    // An extreme needs no order and lives in the first lane. Adding 0 hides which zero was met.
    case Reduction::Min:
    case Reduction::Max: return lanes_[0] + 0.0;
    case Reduction::Product:
      return foldInHalves<width / 2>(lanes_, [](double a, double b) { return a * b; });
    default: return foldInHalves<width / 2>(lanes_, [](double a, double b) { return a + b; });
  }
}

}  // namespace simd
