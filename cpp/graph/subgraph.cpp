#include "graph/subgraph.hpp"

#include "base/zeroed.hpp"
#include "graph/filter.hpp"

namespace parmce {

Adjacency induced_subgraph(const Adjacency& neighbors, std::span<const Vertex> vertices,
                           const StopFlag& stop) {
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

std::vector<Vertex> closed_neighborhood(const Adjacency& neighbors,
                                        std::span<const Vertex> clique) {
  const Vertex smallest =
      std::ranges::min(clique, {}, [&](Vertex v) { return neighbors.degree(v); });
  std::vector<Vertex> common(neighbors[smallest].begin(), neighbors[smallest].end());
  common.insert(std::ranges::lower_bound(common, smallest), smallest);
  for (const Vertex v : clique) {
    std::erase_if(common,
                  [&](Vertex u) { return u != v && !std::ranges::binary_search(neighbors[v], u); });
  }
  const auto is_common = [&](Vertex v) { return std::ranges::binary_search(common, v); };
  return std::ranges::all_of(clique, is_common) ? common : std::vector<Vertex>();
}

}  // namespace parmce
