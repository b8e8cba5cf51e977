#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "search/kernel/kernel.hpp"

namespace parmce {

// A node of the search tree that has been looked at, and that stands for many like it.
struct WeightedSample {
  // In place of the parent. The branch is then its number among the roots, or the components.
  static constexpr std::uint32_t kRoot = ~std::uint32_t{0};
  static constexpr std::uint32_t kComponent = kRoot - 1;

  double log_weight;
  NodeEstimate estimate;
  std::uint32_t parent;  // With `branch`, how its holder finds the node again.
  std::uint32_t branch;
};

// Draws a few tickets to stand for all, without bias: one that is drawn with a chance of p stands
// for 1 / p times as many. The draws are evenly spaced along the tickets in the order of
// their outlooks, so each kind gets its due.
class SystematicResampler {
 public:
  explicit SystematicResampler(std::vector<WeightedSample> samples);

  std::size_t size() const { return samples_.size(); }

  // Appends up to `count` tickets to `drawn`. `offset` is uniform, from 0 to below 1.
  void draw(std::size_t count, double offset, std::vector<WeightedSample>& drawn) const;

 private:
  std::vector<WeightedSample> samples_;
  std::vector<double> cumulative_;  // The sums of the chances, up to 1.
};

}  // namespace parmce
