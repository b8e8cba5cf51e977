#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "search/kernel/kernel.hpp"

namespace parmce {

// A sampled node of the search tree. Its weight is the number of nodes that it stands for.
struct WeightedSample {
  // Special values of `parent`. `branch` is then an index among the roots, or among the components.
  static constexpr std::uint32_t kRoot = ~std::uint32_t{0};
  static constexpr std::uint32_t kComponent = kRoot - 1;

  double log_weight;
  NodeEstimate estimate;
  std::uint32_t parent;  // The index of a fork in the sweep, which rebuilds the node from `branch`.
  std::uint32_t branch;
};

// Systematic resampling, as in a particle filter: draws a few samples to stand for all. A sample
// that is drawn with probability p has its weight divided by p, so sums stay unbiased. The draws
// are evenly spaced along the samples, sorted by their estimated cliques, so small and large
// subtrees are both represented.
class SystematicResampler {
 public:
  explicit SystematicResampler(std::vector<WeightedSample> samples);

  std::size_t size() const { return samples_.size(); }

  // Appends up to `count` samples to `drawn`. `offset` must be uniform in [0, 1).
  void draw(std::size_t count, double offset, std::vector<WeightedSample>& drawn) const;

 private:
  std::vector<WeightedSample> samples_;
  std::vector<double> cumulative_;  // The running sum of the probabilities, which ends at 1.
};

}  // namespace parmce
