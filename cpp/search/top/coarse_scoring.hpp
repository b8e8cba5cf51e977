#pragma once

#include <cmath>

#include "base/threads/stop.hpp"
#include "graph/scoring.hpp"

namespace parmce {

// A bound needs no exact scores. It takes weights rounded up, in a unit so coarse that a clique's
// score fits in a word, and by edges in a lane of a vector. Most weights lose nothing to that.
class CoarseScoring {
 public:
  static constexpr std::int32_t kEdgeScoreLimit = 1 << 30;

  CoarseScoring(const Scoring& exact, std::size_t most_members, const StopFlag& stop);

  bool is_exact() const { return shift_ == 0; }
  std::int64_t rounded_up(Weight weight) const {
    return rounded_down(weight + (Weight{1} << shift_) - 1);
  }
  std::int64_t rounded_down(Weight weight) const {
    return static_cast<std::int64_t>(weight >> shift_);
  }

  // A clique of `size` members needs at least so many more to gain this much.
  std::size_t members_to_gain(std::int64_t gain, std::size_t size) const {
    if (gain <= 0) return 0;
    if (most_ == 0) return kNoVertex;
    const std::int64_t items = most_ == 1 ? gain : (gain + most_ - 1) / most_;
    if (!exact.is_by_edges()) return std::min<std::int64_t>(items, kNoVertex);
    const auto edges_of = [](std::size_t members) { return members * (members - 1) / 2; };
    const std::size_t edges = edges_of(size) + items;
    const auto members = static_cast<std::size_t>(std::sqrt(2.0 * static_cast<double>(edges))) + 1;
    return members + (edges_of(members) < edges) - size;
  }

  const Scoring& exact;
  const std::size_t most_members;  // No clique has more.
  // By edges: each edge at its end of lower degree, where lists are short, and each entry's weight.
  Adjacency higher;
  Buffer<std::int32_t> higher_weights;

 private:
  void weigh_higher_neighbors(const StopFlag& stop);

  int shift_ = 0;
  std::int64_t most_ = 0;  // The heaviest vertex or edge.
};

}  // namespace parmce
