// The search tree as the plan sees it.
//
// Returns  a node's branches, and an estimate of its cost in search nodes.
// Idea     Knuth's estimator: walk a random path down, and divide the cost of each node on it by
//          the probability of reaching that node. A few walks are averaged.
//
// A --resume folder holds parts of a plan, so the trees are part of that stored format. They use
// nothing of the kernels or their tuning, which are free to change, and only arithmetic that gives
// the same bits on every CPU.
#pragma once

#include <functional>

#include "search/size_bounds.hpp"
#include "search/subproblem/node.hpp"

namespace parmce {

class Tree {
 public:
  // `share` is the branch's fraction of the node's cost, guessed from its size alone, which is far
  // cheaper than a walk.
  using Visit = std::function<void(Node branch, double share)>;

  virtual ~Tree() = default;

  // Visits branches that partition the node's cliques, or none if the node cannot be split.
  virtual void split(Node node, const Visit& visit) const = 0;
  virtual double estimate_cost(const Node& node, std::size_t paths, Word seed) const = 0;
};

std::unique_ptr<Tree> tree_of_maximal_cliques();
// Its costs are those of counting the cliques, not of listing them.
std::unique_ptr<Tree> tree_of_all_cliques(SizeBounds sizes);

}  // namespace parmce
