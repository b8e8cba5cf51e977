#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "questions/estimate/sampler.hpp"

namespace parmce {

// An estimate and its 95% confidence interval.
struct Interval {
  Amount estimate = 0;
  Amount low = 0;
  Amount high = 0;

  Interval plus(Amount known) const { return {estimate + known, low + known, high + known}; }
  // Whether the estimate rests on only a few sweeps, or on none.
  bool is_rare() const { return high >= 2 * estimate; }
  bool is_within(double share) const {
    return low >= (1 - share) * estimate && high <= (1 + share) * estimate;
  }
};

struct SweepResult {
  std::size_t width;  // Also its weight in the mean, since a wider sweep has less variance.
  SampleTotals totals;
};

// The interval for the weighted mean of value(totals), over two or more sweeps.
//
// Sweeps are skewed: a few are far above the rest, and a sample that lacks those has both too low a
// mean and too small a variance. So the interval is wider than a normal one, and reaches further up
// by Johnson's correction for the skewness that the sample does show.
template <class Value>
Interval interval_of(std::span<const SweepResult> sweeps, const Value& value) {
  constexpr double kErrors = 2.3;  // Standard errors, in place of the normal 1.96.
  constexpr double kRounding = 1e-9;
  double widths = 0;
  Amount mean = 0;
  for (const SweepResult& sweep : sweeps) widths += sweep.width;
  for (const SweepResult& sweep : sweeps) mean += value(sweep.totals) * (sweep.width / widths);
  if (mean == 0) return {};
  double squares = 0;
  double cubes = 0;
  for (const SweepResult& sweep : sweeps) {
    const double deviation = ((value(sweep.totals) / mean).to_double() - 1) * sweep.width / widths;
    squares += deviation * deviation;
    cubes += deviation * deviation * deviation;
  }
  const double count = sweeps.size();
  // The standard error, relative to the mean.
  const double error = std::sqrt(squares * count / (count - 1)) + kRounding;
  const double skew = std::max(cubes, 0.0) / (error * error * error);
  const double errors =
      kErrors + 20 / (count * count) + 3 / count;  // Roughly as Student's t grows.
  const double up = errors + skew * (2 * kErrors * kErrors + 1) / 6;
  return {mean, mean * std::max(1 - errors * error, std::exp(-2 * errors * error)),
          mean * std::exp(up * error)};
}

}  // namespace parmce
