// Percolates sets that no graph stands behind, so their neighbours are found from lists of the sets
// that hold each vertex.
#include <numeric>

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

}  // namespace

Communities percolate_sets(const Adjacency& given, Vertex vertex_count, std::size_t k,
                           const StopFlag& stop) {
  std::vector<Cluster> sets;
  sets.reserve(given.size());
  for (Vertex i = 0; i < given.size(); ++i) {
    const CliqueFamily alone = CliqueFamily::of(given[i]);
    sets.push_back({given[i].data(), alone.choices.data(), 0, given.degree(i), 1});
  }
  const Adjacency holders = holders_of(sets, vertex_count);
  PerThread<Marks> marks;
  const auto join_neighbor = [&](const Seeker& seeker) {
    Marks& members = marks.local(vertex_count);
    members.clear();
    for (const Vertex v : seeker.contested) members.set(v);
    const auto joins = [&](Classes::Id other) {
      const std::size_t common =
          std::ranges::count_if(sets[other].shared(), [&](Vertex v) { return members.has(v); });
      return common + 1 >= k && seeker.classes.join(seeker.cluster, other);
    };
    // A neighbour has one of any but k - 2, and those that were given near it are the likeliest.
    std::ranges::sort(seeker.contested, {}, [&](Vertex v) { return holders.degree(v); });
    return std::ranges::any_of(
        seeker.contested.first(seeker.contested.size() + 2 - k), [&](Vertex v) {
          const std::span<const Classes::Id> others = holders[v];
          const auto own = std::ranges::lower_bound(others, seeker.cluster);
          return std::any_of(own, others.end(), joins) ||
                 std::any_of(std::reverse_iterator(own), others.rend(), joins);
        });
  };
  CommunityProgress unwatched;
  return percolate(sets, vertex_count, k, join_neighbor, unwatched, stop);
}

}  // namespace parmce
