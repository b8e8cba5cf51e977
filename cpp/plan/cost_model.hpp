// The costs of ParMCE's subproblems. Like the trees, they are part of a stored format: see
// tree.hpp.
#pragma once

#include "base/memory/zeroed.hpp"
#include "base/threads/stop.hpp"
#include "graph/ranking/ranked_graph.hpp"
#include "plan/tree.hpp"

namespace parmce {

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
std::vector<double> survey_root_costs(const RankedGraph& graph, const Tree& tree,
                                      const StopFlag& stop);

}  // namespace parmce
