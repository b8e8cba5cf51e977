// The search tree as the plan sees it. It estimates how much work a node holds by walking a few
// random paths down, and scaling each by the branches it passed over (Knuth's method). Costs are in
// search nodes.
//
// A --resume folder holds parts of a plan. So the trees are part of that stored format: they use
// nothing of the kernels or their tuning, which are free to change, and only arithmetic that gives
// the same bits on every CPU.
#pragma once

#include <functional>

#include "search/size_bounds.hpp"
#include "search/subproblem/node.hpp"

namespace parmce {

class Tree {
 public:
  // `share` is a guess from the branch's size alone, and far cheaper than a walk.
  using Visit = std::function<void(Node branch, double share)>;

  virtual ~Tree() = default;

  // Visits branches that together have the node's cliques. None means that it cannot be split.
  virtual void split(Node node, const Visit& visit) const = 0;
  virtual double estimate_cost(const Node& node, std::size_t paths, Word seed) const = 0;
};

std::unique_ptr<Tree> tree_of_maximal_cliques();
std::unique_ptr<Tree> tree_of_all_cliques(SizeBounds sizes);  // Its costs are those of counting.

}  // namespace parmce
