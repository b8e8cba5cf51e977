#pragma once

#include <algorithm>
#include <vector>

#include "base/bits.hpp"
#include "base/stop.hpp"
#include "graph/adjacency.hpp"

namespace parmce {

// Whether two vertices are adjacent: by a bit matrix among those of highest degree, where lists are
// long, and otherwise by a search of the shorter list.
class EdgeTest {
 public:
  EdgeTest(const Adjacency& neighbors, std::size_t most_hubs, const StopFlag& stop);

  const Adjacency& neighbors() const { return neighbors_; }

  bool has(Vertex u, Vertex v) const {
    if (hub_[u] != 0 && hub_[v] != 0) return has_bit(&bits_[hub_[u] * words_], hub_[v]);
    if (neighbors_.degree(u) > neighbors_.degree(v)) std::swap(u, v);
    return std::ranges::binary_search(neighbors_[u], v);
  }

  // Removes from an ascending list whatever is not adjacent to v.
  void keep_neighbors(Vertex v, std::vector<Vertex>& list) const;
  // Of one or more vertices, ascending. It is quickest if they come by rising degree.
  void common_neighbors(std::span<const Vertex> vertices, std::vector<Vertex>& common) const;

 private:
  const Adjacency& neighbors_;
  std::vector<std::uint16_t> hub_;  // Each vertex's row and column, from 1, or else 0.
  std::size_t words_ = 0;
  Buffer<Word> bits_;
};

}  // namespace parmce
