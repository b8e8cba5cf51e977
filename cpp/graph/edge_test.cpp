#include "graph/edge_test.hpp"

#include <cmath>

#include "base/parallel.hpp"
#include "graph/intersect.hpp"

namespace parmce {

EdgeTest::EdgeTest(const Adjacency& neighbors, std::size_t most_hubs, const StopFlag& stop)
    : neighbors_(neighbors), hub_(neighbors.size()) {
  constexpr Vertex kShortList = 16;
  constexpr std::size_t kHubsPerTask = 64;
  std::vector<Vertex> hubs;
  for (Vertex v = 0; v < neighbors.size(); ++v) {
    if (neighbors.degree(v) > kShortList) hubs.push_back(v);
  }
  // The matrix takes no more memory than the lists.
  const auto affordable = static_cast<std::size_t>(std::sqrt(32 * neighbors.targets.size()));
  const std::size_t count = std::min({hubs.size(), most_hubs, affordable, std::size_t{0xffff}});
  std::ranges::nth_element(hubs, hubs.begin() + count, std::greater(),
                           [&](Vertex v) { return neighbors.degree(v); });
  for (std::size_t i = 0; i < count; ++i) hub_[hubs[i]] = i + 1;
  words_ = words_for(count + 1);
  bits_.resize((count + 1) * words_);
  parallel_blocks(count, kHubsPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (std::size_t i = begin; i < end; ++i) {
      Word* const row = &bits_[(i + 1) * words_];
      std::fill_n(row, words_, 0);
      for (const Vertex u : neighbors[hubs[i]]) set_bit(row, hub_[u]);
    }
  });
}

void EdgeTest::keep_neighbors(Vertex v, std::vector<Vertex>& list) const {
  if (hub_[v] == 0) return keep_common(list, neighbors_[v]);
  const Word* const row = &bits_[hub_[v] * words_];
  Vertex* kept = list.data();
  for (const Vertex u : list) {
    *kept = u;
    kept += hub_[u] != 0 ? has_bit(row, hub_[u]) : std::ranges::binary_search(neighbors_[u], v);
  }
  list.resize(kept - list.data());
}

void EdgeTest::common_neighbors(std::span<const Vertex> vertices,
                                std::vector<Vertex>& common) const {
  const Vertex first =
      std::ranges::min(vertices, {}, [&](Vertex v) { return neighbors_.degree(v); });
  common.assign(neighbors_[first].begin(), neighbors_[first].end());
  for (const Vertex v : vertices) {
    if (v != first) keep_neighbors(v, common);
  }
}

}  // namespace parmce
