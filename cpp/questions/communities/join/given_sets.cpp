// Percolates sets of vertices that are given without a graph. They cannot be extended, so adjacent
// sets are found from an inverted index: for each vertex, the given sets that contain it.
#include <numeric>
#include <stdexcept>

#include "graph/vertex_set.hpp"
#include "questions/communities/communities.hpp"
#include "questions/communities/join/percolation.hpp"

namespace parmce {
namespace {

Adjacency inverted_index(std::span<const CliqueGroup> sets, Vertex vertex_count) {
  Adjacency index;
  index.offsets.assign(vertex_count + std::size_t{1}, 0);
  for (const CliqueGroup& set : sets) {
    for (const Vertex v : set.shared()) ++index.offsets[v];
  }
  std::partial_sum(index.offsets.begin(), index.offsets.end(), index.offsets.begin());
  index.targets.resize(index.offsets.back());
  for (std::size_t i = sets.size(); i-- > 0;) {
    for (const Vertex v : sets[i].shared()) index.targets[--index.offsets[v]] = i;
  }
  return index;
}

class ByInvertedIndex final : public AdjacencySearch {
 public:
  ByInvertedIndex(std::span<const CliqueGroup> sets, Vertex vertex_count, std::size_t k)
      : sets_(sets), index_(inverted_index(sets, vertex_count)), k_(k) {}

  bool finds_no_join(const QueryClique& query) override {
    VertexSet& members = marks_.local(index_.size());
    members.clear();
    for (const Vertex v : query.overlapping) members.insert(v);
    const auto joins = [&](UnionFind::Id other) {
      const std::size_t common =
          std::ranges::count_if(sets_[other].shared(), [&](Vertex v) { return members.has(v); });
      return common + 1 >= k_ && query.sets.join(query.group, other);
    };
    // An adjacent set has k - 1 of the overlapping vertices, so the k - 2 longest lists can be
    // skipped. Each list is read outwards from this set, since sets given near it are the likeliest
    // to match.
    std::ranges::sort(query.overlapping, {}, [&](Vertex v) { return index_.degree(v); });
    return std::ranges::none_of(
        query.overlapping.first(query.overlapping.size() + 2 - k_), [&](Vertex v) {
          const std::span<const UnionFind::Id> others = index_[v];
          const auto own = std::ranges::lower_bound(others, query.group);
          return std::any_of(own, others.end(), joins) ||
                 std::any_of(std::reverse_iterator(own), others.rend(), joins);
        });
  }

  bool all_cliques_among(std::span<const Vertex> /*vertices*/,
                         const CliqueTest& /*test*/) override {
    throw std::logic_error("given sets have no knots");
  }

 private:
  std::span<const CliqueGroup> sets_;
  Adjacency index_;
  std::size_t k_;
  PerThread<VertexSet> marks_;
};

}  // namespace

Communities percolate_sets(const Adjacency& given, Vertex vertex_count, std::size_t k,
                           const StopFlag& stop) {
  std::vector<CliqueGroup> sets(given.size());
  for (Vertex i = 0; i < given.size(); ++i) sets[i] = CliqueGroup::of(given[i]);
  ByInvertedIndex search(sets, vertex_count, k);
  UnionFind union_find(sets.size());
  CommunityProgress unwatched;
  return percolate({sets, union_find, vertex_count, k, Tuning()}, search, unwatched, stop);
}

}  // namespace parmce
