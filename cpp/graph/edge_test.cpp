#include "graph/edge_test.hpp"

#include <array>
#include <cmath>

#include "base/threads/parallel.hpp"
#include "graph/intersect.hpp"

namespace parmce {

EdgeTest::EdgeTest(const Adjacency& neighbors, std::size_t most_hubs, const StopFlag& stop)
    : neighbors_(neighbors), column_(neighbors.size()) {
  constexpr Vertex kShortList = 16;
  constexpr std::size_t kHubsPerTask = 64;
  for (Vertex v = 0; v < neighbors.size(); ++v) {
    if (neighbors.degree(v) > kShortList) hubs_.push_back(v);
  }
  // The matrix takes no more memory than the lists.
  const auto affordable = static_cast<std::size_t>(std::sqrt(32 * neighbors.targets.size()));
  const std::size_t count = std::min({hubs_.size(), most_hubs, affordable, kMostHubs});
  const auto degree = [&](Vertex v) { return neighbors.degree(v); };
  std::ranges::nth_element(hubs_, hubs_.begin() + count, std::greater(), degree);
  hubs_.resize(count);
  std::ranges::sort(hubs_, std::greater(), degree);
  for (std::size_t i = 0; i < count; ++i) column_[hubs_[i]] = i + 1;
  words_ = words_for(count + 1);
  bits_.resize((count + 1) * words_);
  others_.resize(count + 1);
  parallel_blocks(count, kHubsPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (std::size_t column = begin + 1; column <= end; ++column) {
      Word* const row = &bits_[column * words_];
      std::fill_n(row, words_, 0);
      for (const Vertex u : neighbors[hubs_[column - 1]]) {
        is_hub(u) ? set_bit(row, column_[u]) : others_[column].push_back(u);
      }
    }
  });
}

void EdgeTest::keep_neighbors(Vertex v, std::vector<Vertex>& list) const {
  if (!is_hub(v)) return keep_common(list, neighbors_[v]);
  const Word* const row = row_of(v);
  Vertex* kept = list.data();
  for (const Vertex u : list) {
    *kept = u;
    kept += is_hub(u) ? has_bit(row, column_[u]) : std::ranges::binary_search(neighbors_[u], v);
  }
  list.resize(kept - list.data());
}

void EdgeTest::common_neighbors(std::span<const Vertex> vertices,
                                std::vector<Vertex>& common) const {
  const Vertex first =
      std::ranges::min(vertices, {}, [&](Vertex v) { return neighbors_.degree(v); });
  const auto hub = [&](Vertex v) { return is_hub(v); };
  if (neighbors_.degree(first) > words_ / 2 && std::ranges::all_of(vertices, hub)) {
    return common_neighbors_of_hubs(vertices, common);
  }
  common.assign(neighbors_[first].begin(), neighbors_[first].end());
  for (const Vertex v : vertices) {
    if (v != first) keep_neighbors(v, common);
  }
}

void EdgeTest::common_neighbors_of_hubs(std::span<const Vertex> hubs,
                                        std::vector<Vertex>& common) const {
  const auto others_of = [&](Vertex hub) -> auto& { return others_[column_[hub]]; };
  const Vertex first = std::ranges::min(hubs, {}, [&](Vertex v) { return others_of(v).size(); });
  common = others_of(first);
  std::array<Word, words_for(kMostHubs + 1)> bits;
  std::size_t words = words_;
  std::copy_n(row_of(first), words, bits.begin());
  for (const Vertex hub : hubs) {
    if (hub == first) continue;
    if (!common.empty()) keep_common(common, others_of(hub));
    const Word* const row = row_of(hub);
    for (std::size_t w = 0; w < words; ++w) bits[w] &= row[w];
    while (words != 0 && bits[words - 1] == 0) --words;
  }
  for (const std::size_t column : Members(bits.data(), words)) common.push_back(hubs_[column - 1]);
  std::ranges::sort(common);
}

}  // namespace parmce
