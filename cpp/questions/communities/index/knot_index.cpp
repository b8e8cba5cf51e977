#include "questions/communities/index/knot_index.hpp"

#include "base/threads/parallel.hpp"

namespace parmce {

KnotIndex::KnotIndex(std::span<const CliqueGroup> groups, const StopFlag& stop) : groups_(groups) {
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (groups[i].is_knot()) knots_.push_back(i);
  }
  parallel_sort(knots_, [&](UnionFind::Id a, UnionFind::Id b) {
    stop.check();
    return std::ranges::lexicographical_compare(groups[a].stem(), groups[b].stem());
  });
}

std::optional<UnionFind::Id> KnotIndex::knot_within(std::span<const Vertex> clique,
                                                    const VertexSet& marks) const {
  const auto is_member = [&](Vertex v) { return marks.has(v); };
  const auto root_of = [&](UnionFind::Id knot) { return groups_[knot].stem().front(); };
  for (const Vertex root : clique) {
    auto [next, end] = std::ranges::equal_range(knots_, root, {}, root_of);
    while (next != end) {
      const std::span<const Vertex> stem = groups_[*next].stem();
      const auto missing = std::ranges::find_if_not(stem, is_member);
      if (missing == stem.end()) return *next;
      // Skip all the stems that have the same prefix, up to and including the missing vertex.
      const std::span<const Vertex> start(stem.begin(), missing + 1);
      next = std::partition_point(next, end, [&](UnionFind::Id knot) {
        return std::ranges::mismatch(start, groups_[knot].stem()).in1 == start.end();
      });
    }
  }
  return std::nullopt;
}

}  // namespace parmce
