// Estimates the costs of ParMCE's subproblems. The results decide what a --resume folder holds, so
// they are part of a stored format: see tree.hpp.
#pragma once

#include "base/memory/zeroed.hpp"
#include "base/threads/stop.hpp"
#include "graph/ranking/ranked_graph.hpp"
#include "plan/tree.hpp"

namespace parmce {

// Builds the nodes of ParMCE's subproblems. Unlike RootBuilder, it makes a matrix even for a sparse
// one, since only a matrix can be split. Not thread-safe: make one for each thread.
class RootNodes {
 public:
  explicit RootNodes(const RankedGraph& graph) : graph_(graph), column_(graph.size()) {}

  // The node has no matrix if the subproblem is too small to split, or too large to hold.
  Node build(Vertex root);

 private:
  const RankedGraph& graph_;
  Zeroed<std::uint16_t> column_;  // Each candidate's column plus 1, and otherwise 0.
};

// A cost for each of ParMCE's subproblems. Only a stratified sample gets random walks, and the
// others get the mean of the sampled ones with about as many candidates. The longer the search will
// take, the larger the sample. Runs in the current arena.
std::vector<double> survey_root_costs(const RankedGraph& graph, const Tree& tree,
                                      const StopFlag& stop);

}  // namespace parmce
