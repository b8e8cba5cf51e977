#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "graph/vertex_weights.hpp"

namespace parmce {

inline constexpr const char* kWideWeights =
    "the edge weights cannot be summed exactly: from the first digit of their total to the last "
    "of any, they pass the limit of 37 digits; round them";

// An exact number of zero or more: digits * 10^exponent, with `digits` below kWeightLimit.
// It is packed, since a reader holds one for each row.
struct [[gnu::packed]] Decimal {
  static constexpr int kMaxExponent = 999;

  Weight digits = 0;
  std::int16_t exponent = 0;

  // With the greatest exponent that keeps `digits` whole.
  static Decimal of(Weight digits, int exponent = 0) {
    // Dividing 128 bits is a library call.
    for (; digits >> 64 != 0 && digits % 10 == 0; digits /= 10) ++exponent;
    if (digits >> 64 == 0 && digits != 0) {
      auto word = static_cast<std::uint64_t>(digits);
      for (; word % 10 == 0; word /= 10) ++exponent;
      digits = word;
    }
    return {digits, static_cast<std::int16_t>(exponent)};
  }

  // As a multiple of 10^unit, which must be whole. kWeightLimit if it is no less.
  Weight in_unit(int unit) const {
    struct Power {
      Weight value, greatest_factor;
    };
    static constexpr auto kPowers = [] {
      std::array<Power, 38> powers{};
      for (Weight value = 1; Power& power : powers) {
        power = {value, (kWeightLimit - 1) / value};
        value *= 10;
      }
      return powers;
    }();
    if (digits == 0) return 0;
    const auto shift = static_cast<std::size_t>(exponent - unit);
    const bool fits = shift < kPowers.size() && digits <= kPowers[shift].greatest_factor;
    return fits ? digits * kPowers[shift].value : kWeightLimit;
  }

  friend bool operator<(Decimal a, Decimal b) {
    const int unit = std::min(int{a.exponent}, int{b.exponent});
    return a.in_unit(unit) < b.in_unit(unit);
  }
};

}  // namespace parmce
