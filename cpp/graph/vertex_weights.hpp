#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/ids.hpp"

namespace parmce {

// Weights are whole numbers of a common unit, so sums are exact. Floats of 17 digits that differ by
// a few powers of ten already need more than 64 bits.
using Weight = __int128;

// The total of a graph's weights is below this.
inline constexpr Weight kWeightLimit = Weight{1} << 125;

// A weight of zero or more for each vertex. By default each weighs 1.
class VertexWeights {
 public:
  VertexWeights() = default;
  explicit VertexWeights(std::vector<Weight> weights) : weights_(std::move(weights)) {
    Weight total = 0;
    for (const Weight weight : weights_) {
      total += weight;
      most_ = std::max(most_, weight);
      has_zeros_ |= weight == 0;
    }
    while (total >> shift_ >= Weight{1} << 60) ++shift_;
    if (most_ == 1 && !has_zeros_) weights_ = {};
  }

  bool are_all_one() const { return weights_.empty(); }
  bool are_for(Vertex count) const { return are_all_one() || weights_.size() == count; }
  bool has_zeros() const { return has_zeros_; }
  Weight most() const { return are_all_one() ? 1 : most_; }
  Weight operator[](Vertex v) const { return are_all_one() ? 1 : weights_[v]; }

  Weight sum(std::span<const Vertex> vertices) const {
    Weight total = 0;
    for (const Vertex v : vertices) total += (*this)[v];
    return total;
  }

  // Those of `vertices`, with each renumbered by its place among them.
  VertexWeights among(std::span<const Vertex> vertices) const {
    if (are_all_one()) return {};
    std::vector<Weight> chosen;
    chosen.reserve(vertices.size());
    for (const Vertex v : vertices) chosen.push_back(weights_[v]);
    return VertexWeights(std::move(chosen));
  }

  // A bound needs no exact weights. It takes them rounded up, in a unit so coarse that any sum fits
  // in a word.
  std::int64_t coarse(Vertex v) const {
    return static_cast<std::int64_t>(((*this)[v] + (Weight{1} << shift_) - 1) >> shift_);
  }
  std::int64_t coarse_at_most(Weight weight) const {
    return static_cast<std::int64_t>(std::clamp<Weight>(weight >> shift_, -1, Weight{1} << 62));
  }
  Weight from_coarse(std::int64_t weight) const { return Weight{weight} << shift_; }

  // No fewer members than this can weigh `weight` together.
  std::size_t fewest_members(Weight weight) const {
    if (weight <= 0) return 0;
    if (most() == 0) return kNoVertex;
    return static_cast<std::size_t>(std::min<Weight>((weight + most() - 1) / most(), kNoVertex));
  }

 private:
  std::vector<Weight> weights_;
  Weight most_ = 0;
  int shift_ = 0;
  bool has_zeros_ = false;
};

}  // namespace parmce
