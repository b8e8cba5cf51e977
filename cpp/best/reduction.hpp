#pragma once

#include "best/incumbents.hpp"
#include "graph/adjacency.hpp"

namespace parmce {

// Kernelization for maximum-weight independent set. The optimum of what is left, plus an offset, is
// the optimum of the given graph; but of several optimal sets, only one may survive. These rules
// are tried on each vertex v of low degree until none applies:
//
//   neighbourhood removal  v weighs at least as much as all its neighbours together. Take v, and
//                          remove them.
//   domination             A neighbour u is no heavier than v, and adjacent to v's other
//                          neighbours. Remove u, since v can replace it in any set.
//   weight transfer        The neighbours form a clique. Subtract v's weight from each, and remove
//                          v. It is taken in the end unless one of them is.
//   degree-two folding     v has just two neighbours, not adjacent and each no heavier than v.
//                          Merge the three: taking the new vertex means taking the two, and not v.
//
// Then crowns are taken (crowns.hpp), and the rules are tried again, until there is no crown.
class Reduction {
 public:
  Reduction(const Adjacency& conflicts, const VertexWeights& weights, const StopFlag& stop);

  // The reduced graph, with its vertices numbered afresh.
  const Adjacency& conflicts() const { return left_conflicts_; }
  const VertexWeights& weights() const { return left_weights_; }
  Weight offset() const { return offset_; }

  // Turns an independent set of the reduced graph into one of the given graph.
  Clique lift(std::span<const Vertex> chosen) const;

 private:
  // A removed vertex that `lift` takes unless it has taken one of its neighbours. If it was folded
  // and the merged vertex is taken, `lift` takes those neighbours.
  struct Step {
    Vertex vertex;
    Vertex folded_into;
  };

  void take(Vertex v);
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
  std::vector<std::vector<Vertex>> lists_;  // Neighbours, ascending, with some removed ones.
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
