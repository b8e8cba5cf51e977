// Estimates how much work a subproblem holds, by walking a few random paths down its search tree
// and scaling each by the branches it passed over (Knuth's method).
//
// A plan is made from these, and a --resume folder holds parts of a plan. So they are part of that
// stored format: they use nothing of the kernel, which is free to change, and only arithmetic that
// gives the same bits on every CPU.
#pragma once

#include "base/stop.hpp"
#include "graph/ranked_graph.hpp"
#include "search/subproblem.hpp"

namespace parmce {

// Takes into the clique the candidates that are adjacent to all others, and returns the candidates
// to branch on. None means that the node is too small to split, or has no cliques.
std::vector<RowNumber> settle_and_choose_branches(Node& node);

double estimate_cost(const Node& node, Word seed);

// A cost for each of ParMCE's subproblems. Only a sample is walked; the others get the mean of the
// sampled ones with about as many candidates.
std::vector<double> estimate_root_costs(const RankedGraph& graph, const StopFlag& stop);

// The subproblem of `root`, or a node without a matrix if it is empty or too large for one.
class RootBuilder;
Node root_node(const RankedGraph& graph, Vertex root, RootBuilder& builder);

}  // namespace parmce
