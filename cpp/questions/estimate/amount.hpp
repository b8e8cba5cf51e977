#pragma once

#include <algorithm>
#include <cmath>
#include <compare>
#include <numbers>

namespace parmce {

// A non-negative number with the precision of a double and a far wider range. Counts can pass
// 1e308, and `long double` is no wider than `double` on some CPUs, such as Apple's.
class Amount {
 public:
  Amount(double value = 0) : Amount(value, 0) {}  // Implicit, as between built-in numbers.

  static Amount exp(double logarithm) {
    const double twos = std::floor(logarithm / std::numbers::ln2);
    return {std::exp(logarithm - twos * std::numbers::ln2), static_cast<int>(twos)};
  }

  // The value is fraction * 2^exponent, and the fraction is 0, or from 0.5 to below 1.
  double fraction() const { return fraction_; }
  int exponent() const { return exponent_; }
  double to_double() const { return over_power(0); }  // Infinite if it does not fit.

  friend Amount operator+(Amount a, Amount b) {
    const int exponent = std::max(a.exponent_, b.exponent_);
    return {a.over_power(exponent) + b.over_power(exponent), exponent};
  }
  friend Amount operator*(Amount a, Amount b) {
    return {a.fraction_ * b.fraction_, a.exponent_ + b.exponent_};
  }
  friend Amount operator/(Amount a, Amount b) {
    return {a.fraction_ / b.fraction_, a.exponent_ - b.exponent_};
  }
  Amount& operator+=(Amount other) { return *this = *this + other; }
  friend auto operator<=>(const Amount&, const Amount&) = default;

 private:
  static constexpr int kExponentOfZero = -(1 << 29);  // Below any other, so that zero is least.

  Amount(double value, int exponent) : fraction_(std::frexp(value, &exponent_)) {
    exponent_ = value == 0 ? kExponentOfZero : exponent_ + exponent;
  }
  double over_power(int exponent) const { return std::ldexp(fraction_, exponent_ - exponent); }

  int exponent_ = 0;  // Declared first, so that the default comparison starts with it.
  double fraction_;
};

}  // namespace parmce
