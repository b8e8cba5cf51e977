// Estimates how much work a subproblem holds, by walking a few random paths down its search tree
// and scaling each by the branches it passed over (Knuth's method). Costs are in search nodes.
//
// A plan is made from these, and a --resume folder holds parts of a plan. So they are part of that
// stored format: they use nothing of the kernel or its tuning, which are free to change, and only
// arithmetic that gives the same bits on every CPU.
#pragma once

#include "base/stop.hpp"
#include "base/zeroed.hpp"
#include "graph/ranked_graph.hpp"
#include "search/subproblem/node.hpp"

namespace parmce {

// Takes into the clique the candidates that are adjacent to all others, and returns the candidates
// to branch on. None means that the node is too small to split, or has no cliques.
std::vector<RowNumber> settle_and_choose_branches(Node& node);

// Each branch's share of the fork's work, from its size alone. Far cheaper than a walk.
std::vector<double> guess_shares(const Fork& fork);

double estimate_cost(const Node& node, std::size_t paths, Word seed);

// Builds ParMCE's subproblems for one thread. Unlike the search's builder, it also makes a matrix
// for a sparse one, since only a matrix can be split.
class RootNodes {
 public:
  explicit RootNodes(const RankedGraph& graph) : graph_(graph), column_(graph.size()) {}

  // Without a matrix if the subproblem is too small to split, or too large to hold.
  Node build(Vertex root);

 private:
  const RankedGraph& graph_;
  Zeroed<std::uint16_t> column_;  // Of each candidate, counted from 1; otherwise 0.
};

// A cost for each of ParMCE's subproblems. Only a sample is walked; the others get the mean of the
// sampled ones with about as many candidates. The longer the search will take, the larger the
// sample. Runs in the current arena.
std::vector<double> survey_root_costs(const RankedGraph& graph, const StopFlag& stop);

}  // namespace parmce
