#include "stream/query.hpp"

#include <algorithm>
#include <cmath>

namespace parmce {
namespace {

// Times are written in decimal, and 0.1 + 0.2 must be the time 0.3. So drop the digits of a result
// that a double as large as its operands cannot hold.
double as_decimal(double result, double magnitude) {
  if (result == std::floor(result)) return result;
  constexpr double kExactIntegers = 0x1p51;  // With two bits to spare for the rounding errors.
  constexpr double kExactPowerOfTen = 1e22;
  double scale = 1;
  while (scale < kExactPowerOfTen && 10 * scale * magnitude < kExactIntegers) scale *= 10;
  return std::round(result * scale) / scale;
}

}  // namespace

double StreamQuery::expiry(double last_seen) const {
  const double sum = last_seen + window.value_or(0);
  if (sum == last_seen) return sum;
  return std::max(as_decimal(sum, std::max(std::abs(last_seen), std::abs(sum))), last_seen);
}

double StreamQuery::interval_end(double time) const {
  const double length = every.value_or(0);
  const double nearest = std::round(time / length);
  if (!std::isfinite(nearest)) return time;
  const auto boundary = [&](double i) { return as_decimal(i * length, std::abs(i * length)); };
  const double end = boundary(nearest);
  return end > time ? end : std::max(boundary(nearest + 1), time);
}

}  // namespace parmce
