#include "questions/communities/knot_index.hpp"

#include <oneapi/tbb/parallel_sort.h>

namespace parmce {

KnotIndex::KnotIndex(std::span<const Cluster> clusters, const StopFlag& stop)
    : clusters_(clusters) {
  for (std::size_t i = 0; i < clusters.size(); ++i) {
    if (clusters[i].is_knot()) knots_.push_back(i);
  }
  tbb::parallel_sort(knots_, [&](Classes::Id a, Classes::Id b) {
    stop.check();
    return std::ranges::lexicographical_compare(clusters[a].stem(), clusters[b].stem());
  });
}

std::optional<Classes::Id> KnotIndex::knot_within(std::span<const Vertex> clique,
                                                  const Marks& marks) const {
  const auto is_member = [&](Vertex v) { return marks.has(v); };
  const auto root_of = [&](Classes::Id knot) { return clusters_[knot].stem().front(); };
  for (const Vertex root : clique) {
    auto [next, end] = std::ranges::equal_range(knots_, root, {}, root_of);
    while (next != end) {
      const std::span<const Vertex> stem = clusters_[*next].stem();
      const auto stranger = std::ranges::find_if_not(stem, is_member);
      if (stranger == stem.end()) return *next;
      // Passes over all that begin alike, up to that vertex.
      const std::span<const Vertex> start(stem.begin(), stranger + 1);
      next = std::partition_point(next, end, [&](Classes::Id knot) {
        return std::ranges::mismatch(start, clusters_[knot].stem()).in1 == start.end();
      });
    }
  }
  return std::nullopt;
}

}  // namespace parmce
