// Percolates sets that no graph stands behind, so their neighbours are found from lists of the sets
// that hold each vertex.
#include <numeric>
#include <stdexcept>

#include "questions/communities/communities.hpp"
#include "questions/communities/marks.hpp"
#include "questions/communities/percolation.hpp"

namespace parmce {
namespace {

Adjacency holders_of(std::span<const Cluster> sets, Vertex vertex_count) {
  Adjacency holders;
  holders.offsets.assign(vertex_count + std::size_t{1}, 0);
  for (const Cluster& set : sets) {
    for (const Vertex v : set.shared()) ++holders.offsets[v];
  }
  std::partial_sum(holders.offsets.begin(), holders.offsets.end(), holders.offsets.begin());
  holders.targets.resize(holders.offsets.back());
  for (std::size_t i = sets.size(); i-- > 0;) {
    for (const Vertex v : sets[i].shared()) holders.targets[--holders.offsets[v]] = i;
  }
  return holders;
}

class ByHolders final : public Neighbors {
 public:
  ByHolders(std::span<const Cluster> sets, Vertex vertex_count, std::size_t k)
      : sets_(sets), holders_(holders_of(sets, vertex_count)), k_(k) {}

  bool finds_no_join(const Seeker& seeker) override {
    Marks& members = marks_.local(holders_.size());
    members.clear();
    for (const Vertex v : seeker.contested) members.set(v);
    const auto joins = [&](Classes::Id other) {
      const std::size_t common =
          std::ranges::count_if(sets_[other].shared(), [&](Vertex v) { return members.has(v); });
      return common + 1 >= k_ && seeker.classes.join(seeker.cluster, other);
    };
    // A neighbour has one of any but k - 2, and those that were given near it are the likeliest.
    std::ranges::sort(seeker.contested, {}, [&](Vertex v) { return holders_.degree(v); });
    return std::ranges::none_of(
        seeker.contested.first(seeker.contested.size() + 2 - k_), [&](Vertex v) {
          const std::span<const Classes::Id> others = holders_[v];
          const auto own = std::ranges::lower_bound(others, seeker.cluster);
          return std::any_of(own, others.end(), joins) ||
                 std::any_of(std::reverse_iterator(own), others.rend(), joins);
        });
  }

  bool all_cliques_among(std::span<const Vertex> /*vertices*/,
                         const CliqueTest& /*test*/) override {
    throw std::logic_error("given sets have no knots");
  }

 private:
  std::span<const Cluster> sets_;
  Adjacency holders_;
  std::size_t k_;
  PerThread<Marks> marks_;
};

}  // namespace

Communities percolate_sets(const Adjacency& given, Vertex vertex_count, std::size_t k,
                           const StopFlag& stop) {
  std::vector<Cluster> sets(given.size());
  for (Vertex i = 0; i < given.size(); ++i) sets[i] = Cluster::of(given[i]);
  ByHolders neighbors(sets, vertex_count, k);
  Classes classes(sets.size());
  CommunityProgress unwatched;
  return percolate({sets, classes, vertex_count, k, Tuning()}, neighbors, unwatched, stop);
}

}  // namespace parmce
