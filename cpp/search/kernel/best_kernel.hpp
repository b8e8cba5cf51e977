// Branch and bound for the heaviest cliques of a bit matrix. The largest are those for weights
// of 1. Like the other kernel it runs on one thread, and returns what is left when its steps run
// out.
#pragma once

#include <span>
#include <vector>

#include "base/threads/stop.hpp"
#include "graph/vertex_weights.hpp"
#include "search/subproblem/node.hpp"

namespace parmce {

// What a search for the best clique is after. Threads call it at the same time.
class Incumbent {
 public:
  explicit Incumbent(bool wants_ties) : wants_ties(wants_ties) {}
  virtual ~Incumbent() = default;

  // No lighter clique is of use. It never falls.
  virtual Weight threshold() const = 0;
  // A clique, in any order. It need not be maximal, and may be too light by now.
  virtual void take(std::span<const Vertex> clique, Weight weight) = 0;
  // It is proven that no clique of the search is heavier, unless it has been taken.
  virtual void tighten_bound(Weight /*most*/) {}

  // `threshold` is the greatest weight, and each clique that has it must be taken, once. Otherwise
  // any one of equal cliques will do.
  const bool wants_ties;
};

// Nodes have no excluded vertices, and their candidates no weight of 0.
class BestKernel {
 public:
  virtual ~BestKernel() = default;

  // Appends to `forks`, deepest first, what `steps` did not last for.
  virtual void search(const Node& node, const VertexWeights& weights, Incumbent& incumbent,
                      std::int64_t& steps, std::vector<Fork>& forks) = 0;
  // No clique of the node is heavier than this.
  virtual Weight upper_bound(const Node& node, const VertexWeights& weights) = 0;
};

}  // namespace parmce
