// Branch and bound for the heaviest cliques of a bit matrix; with weights of 1, they are the
// largest. Like the other kernels it runs on one thread, and returns the open branches when its
// steps run out.
#pragma once

#include <span>
#include <vector>

#include "base/threads/stop.hpp"
#include "graph/vertex_weights.hpp"
#include "search/subproblem/node.hpp"

namespace parmce {

// The best clique found so far, as a branch and bound sees it: a threshold to prune by, and a place
// to report better cliques. Threads call it at the same time.
class Incumbent {
 public:
  explicit Incumbent(bool wants_ties) : wants_ties(wants_ties) {}
  virtual ~Incumbent() = default;

  // The least weight that a clique needs to be of use, usually 1 more than the best so far. It
  // never falls.
  virtual Weight threshold() const = 0;
  // Takes a clique, in any order. It need not be maximal, and may be below the threshold by now.
  virtual void take(std::span<const Vertex> clique, Weight weight) = 0;
  // Learns that no clique of the search is heavier than `most`, except for those already taken.
  virtual void tighten_bound(Weight /*most*/) {}

  // If true, the threshold is the optimum, and each clique that reaches it must be taken exactly
  // once. Otherwise any one of several equally heavy cliques will do.
  const bool wants_ties;
};

// A node must have no excluded vertices, and no candidate that weighs 0.
class BestKernel {
 public:
  virtual ~BestKernel() = default;

  // Searches `node` while `steps` last, and appends the open branches to `forks`, deepest first.
  virtual void search(const Node& node, const VertexWeights& weights, Incumbent& incumbent,
                      std::int64_t& steps, std::vector<Fork>& forks) = 0;
  // No clique of the node is heavier than this.
  virtual Weight upper_bound(const Node& node, const VertexWeights& weights) = 0;
};

}  // namespace parmce
