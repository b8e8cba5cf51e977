// Each root of a clique of k vertices builds a matrix of its own, which takes k³ steps in all. A
// dense block is a large set of vertices that are nearly all adjacent, and that holds all their
// higher neighbours. The cliques of its roots are the cliques within it, so one matrix serves all.
#pragma once

#include <vector>

#include "base/threads/stop.hpp"
#include "graph/ranking/ranked_graph.hpp"
#include "search/subproblem/node.hpp"
#include "search/tuning.hpp"

namespace parmce {

struct DenseBlocks {
  std::vector<Node> nodes;
  std::vector<bool> has_root;  // Whether the nodes have a root's cliques. Empty without nodes.
};

DenseBlocks find_dense_blocks(const RankedGraph& graph, Excluded excluded, const Tuning& tuning,
                              const StopFlag& stop);

}  // namespace parmce
