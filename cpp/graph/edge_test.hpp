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

  bool operator()(Vertex u, Vertex v) const {
    if (hub_[u] != 0 && hub_[v] != 0) return has_bit(&bits_[hub_[u] * words_], hub_[v]);
    if (neighbors_.degree(u) > neighbors_.degree(v)) std::swap(u, v);
    return std::ranges::binary_search(neighbors_[u], v);
  }

 private:
  const Adjacency& neighbors_;
  std::vector<std::uint16_t> hub_;  // Each vertex's row and column, from 1, or else 0.
  std::size_t words_ = 0;
  Buffer<Word> bits_;
};

}  // namespace parmce
