// Products of polynomials whose coefficients are large, by the number-theoretic transform (NTT).
#pragma once

#include "base/big_count.hpp"
#include "base/threads/stop.hpp"

namespace parmce {

// Whether the transform beats multiplying each coefficient of `a` by each of `b`.
bool is_worth_a_transform(std::span<const BigCount> a, std::span<const BigCount> b);

// The coefficients of the product, in parallel. Neither factor may be empty.
std::vector<BigCount> multiply_by_transform(std::span<const BigCount> a,
                                            std::span<const BigCount> b, const StopFlag& stop);

}  // namespace parmce
