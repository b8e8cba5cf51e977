#pragma once

#include <algorithm>
#include <vector>

#include "base/bits.hpp"
#include "base/threads/stop.hpp"
#include "graph/adjacency.hpp"

namespace parmce {

// Answers what is adjacent: by a bit matrix among the hubs, whose lists are long, and otherwise by
// searching lists.
class EdgeTest {
 public:
  EdgeTest(const Adjacency& neighbors, std::size_t most_hubs, const StopFlag& stop);

  const Adjacency& neighbors() const { return neighbors_; }

  bool has(Vertex u, Vertex v) const {
    if (is_hub(u) && is_hub(v)) return has_bit(row_of(u), column_[v]);
    if (neighbors_.degree(u) > neighbors_.degree(v)) std::swap(u, v);
    return std::ranges::binary_search(neighbors_[u], v);
  }

  // Removes from an ascending list whatever is not adjacent to v.
  void keep_neighbors(Vertex v, std::vector<Vertex>& list) const;
  // Of one or more vertices, ascending. It is quickest if they come by rising degree.
  void common_neighbors(std::span<const Vertex> vertices, std::vector<Vertex>& common) const;

  static constexpr std::size_t kMostHubs = 8191;  // Their matrix takes 8 MB.

 private:
  bool is_hub(Vertex v) const { return column_[v] != 0; }
  const Word* row_of(Vertex hub) const { return &bits_[column_[hub] * words_]; }
  void common_neighbors_of_hubs(std::span<const Vertex> hubs, std::vector<Vertex>& common) const;

  const Adjacency& neighbors_;
  std::vector<std::uint16_t> column_;  // Of each hub, from 1; otherwise 0.
  std::vector<Vertex> hubs_;           // By falling degree, so that dense words lie together.
  std::size_t words_ = 0;
  Buffer<Word> bits_;
  std::vector<std::vector<Vertex>> others_;  // By column: the neighbours that are no hubs.
};

}  // namespace parmce
