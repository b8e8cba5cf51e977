#include "graph/subgraph.hpp"

#include "base/bits.hpp"
#include "graph/filter.hpp"
#include "graph/intersect.hpp"

namespace parmce {
namespace {

// How many of some vertices are below a given one. At two bits a vertex, it stays in the cache.
class Ranks {
 public:
  Ranks(std::span<const Vertex> vertices, Vertex count) : groups_(count / kGroup + 1) {
    for (const Vertex v : vertices) groups_[v / kGroup].members |= Vertex{1} << v % kGroup;
    for (Vertex before = 0; Group& group : groups_) {
      group.before = std::exchange(before, before + portable_popcount(group.members));
    }
  }

  bool has(Vertex v) const { return (groups_[v / kGroup].members >> v % kGroup & 1) != 0; }
  Vertex operator[](Vertex v) const {
    const Group group = groups_[v / kGroup];
    return group.before + portable_popcount(group.members & ((Vertex{1} << v % kGroup) - 1));
  }

 private:
  static constexpr Vertex kGroup = 32;
  struct Group {
    Vertex members = 0;
    Vertex before = 0;
  };

  std::vector<Group> groups_;
};

}  // namespace

Adjacency induced_subgraph(const Adjacency& neighbors, std::span<const Vertex> vertices,
                           const StopFlag& stop) {
  // For a few vertices, the table of ranks would cost more than the subgraph.
  constexpr std::size_t kVerticesPerPair = 64;
  if (vertices.size() * vertices.size() < neighbors.size() / kVerticesPerPair &&
      std::ranges::is_sorted(vertices)) {
    Adjacency lists;
    for (const Vertex v : vertices) {
      intersect(vertices, neighbors[v], [&](Vertex i, auto) { lists.targets.push_back(i); });
      lists.offsets.push_back(lists.targets.size());
    }
    return lists;
  }
  const Ranks ranks(vertices, neighbors.size());
  Adjacency lists = filter_lists(
      vertices.size(), [&](Vertex i) { return neighbors[vertices[i]]; },
      [&](Vertex /*i*/, Vertex u) { return ranks.has(u); }, [&](Vertex u) { return ranks[u]; },
      stop);
  if (std::ranges::is_sorted(vertices)) return lists;
  Buffer<Vertex> place_by_rank(vertices.size());
  for (Vertex i = 0; i < vertices.size(); ++i) place_by_rank[ranks[vertices[i]]] = i;
  for (Vertex& u : lists.targets) u = place_by_rank[u];
  parallel_blocks(lists.size(), kListsPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    const auto targets = lists.targets.begin();
    for (Vertex v = begin; v < end; ++v) {
      std::sort(targets + lists.offsets[v], targets + lists.offsets[v + 1]);
    }
  });
  return lists;
}

RankedGraph subgraph(const RankedGraph& graph, std::span<const Vertex> vertices,
                     const StopFlag& stop) {
  RankedGraph smaller;
  const bool is_all = vertices.size() == graph.size() && std::ranges::is_sorted(vertices);
  smaller.neighbors =
      is_all ? graph.neighbors
             : std::make_shared<Adjacency>(induced_subgraph(*graph.neighbors, vertices, stop));
  smaller.names.reserve(vertices.size());
  for (const Vertex v : vertices) smaller.names.push_back(graph.name(v));
  return smaller;
}

}  // namespace parmce
