#pragma once

#include "best/incumbents.hpp"
#include "graph/adjacency.hpp"

namespace parmce {

// Shrinks a graph of conflicts, and keeps the weight of its heaviest independent set, less an
// offset. Of several such sets it may keep only one. For a vertex v:
//
//   take      v outweighs all its neighbours together: it is in, and they are out
//   dominate  a neighbour is no heavier, and adjacent to all the others: that one is out
//   transfer  the neighbours are all adjacent: each loses v's weight, and v is in unless one is
//   fold      v has two neighbours, each no heavier: the three become one vertex, which stands for
//             the two in place of v
class Reduction {
 public:
  Reduction(const Adjacency& conflicts, const VertexWeights& weights, const StopFlag& stop);

  // What is left, numbered afresh.
  const Adjacency& conflicts() const { return left_conflicts_; }
  const VertexWeights& weights() const { return left_weights_; }
  Weight offset() const { return offset_; }

  // An independent set of the original, from one of what is left.
  Clique lift(std::span<const Vertex> chosen) const;

 private:
  // A vertex that is in unless one of the neighbours that it had is, or that was folded.
  struct Step {
    Vertex vertex;
    Vertex folded_into;
  };

  void reduce(Vertex v);
  bool dominate_or_transfer(Vertex v);
  void fold(Vertex v);
  void decide_later(Vertex v, Vertex folded_into);
  void remove(Vertex v);
  void enqueue(Vertex v);
  std::vector<Vertex>& live_neighbors(Vertex v);
  bool are_adjacent(Vertex u, Vertex v) const;
  void renumber();

  Vertex original_size_;
  std::vector<std::vector<Vertex>> lists_;  // Ascending. They may still name removed vertices.
  std::vector<Vertex> degrees_;
  std::vector<Weight> weights_;
  std::vector<char> is_removed_;
  std::vector<char> is_queued_;
  std::vector<Vertex> queue_;
  std::vector<Step> steps_;
  Weight offset_ = 0;

  std::vector<Vertex> left_;
  Adjacency left_conflicts_;
  VertexWeights left_weights_;
};

}  // namespace parmce
