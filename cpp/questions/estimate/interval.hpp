#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "questions/estimate/sampler.hpp"

namespace parmce {

// An estimate, and the range that holds the truth 95 times in 100.
struct Interval {
  Amount estimate = 0;
  Amount low = 0;
  Amount high = 0;

  Interval plus(Amount known) const { return {estimate + known, low + known, high + known}; }
  bool is_rare() const { return high >= 2 * estimate; }  // A few sweeps made it, or none.
  bool is_within(double share) const {
    return low >= (1 - share) * estimate && high <= (1 + share) * estimate;
  }
};

struct SweepResult {
  std::size_t width;  // A wider sweep is surer, and counts for so much more.
  SampleTotals totals;
};

// For the mean of value(totals) over two sweeps or more.
//
// Sweeps are skewed: a few are far above the rest, and a sample that lacks those has both too low a
// mean and too small a spread. So the interval is wider than a normal one, and reaches further up
// by Johnson's correction for the skew that it does see.
template <class Value>
Interval interval_of(std::span<const SweepResult> sweeps, const Value& value) {
  constexpr double kErrors = 2.3;  // In place of 1.96.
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
  const double error = std::sqrt(squares * count / (count - 1)) + kRounding;  // Relative.
  const double skew = std::max(cubes, 0.0) / (error * error * error);
  const double errors =
      kErrors + 20 / (count * count) + 3 / count;  // Roughly as Student's t grows.
  const double up = errors + skew * (2 * kErrors * kErrors + 1) / 6;
  return {mean, mean * std::max(1 - errors * error, std::exp(-2 * errors * error)),
          mean * std::exp(up * error)};
}

}  // namespace parmce
