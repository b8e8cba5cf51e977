#include "graph/subgraph.hpp"

#include "base/memory/zeroed.hpp"
#include "graph/filter.hpp"
#include "graph/intersect.hpp"

namespace parmce {

Adjacency induced_subgraph(const Adjacency& neighbors, std::span<const Vertex> vertices,
                           const StopFlag& stop) {
  // For a few vertices, the table of places would cost more than the subgraph.
  constexpr std::size_t kPlacesPerPair = 8;
  if (vertices.size() * vertices.size() < neighbors.size() / kPlacesPerPair &&
      std::ranges::is_sorted(vertices)) {
    Adjacency lists;
    for (const Vertex v : vertices) {
      intersect(vertices, neighbors[v], [&](Vertex i, auto) { lists.targets.push_back(i); });
      lists.offsets.push_back(lists.targets.size());
    }
    return lists;
  }
  Zeroed<Vertex> place(neighbors.size());  // Counted from 1.
  for (Vertex i = 0; i < vertices.size(); ++i) place[vertices[i]] = i + 1;
  Adjacency lists = filter_lists(
      vertices.size(), [&](Vertex i) { return neighbors[vertices[i]]; },
      [&](Vertex /*i*/, Vertex u) { return place[u] != 0; }, [&](Vertex u) { return place[u] - 1; },
      stop);
  if (std::ranges::is_sorted(vertices)) return lists;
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
