// An edge that lies in no triangle is a maximal clique, and has no part in any other. Where most
// edges are such, as in a bipartite graph, it pays to learn once which they are.
#pragma once

#include <memory>

#include "base/threads/stop.hpp"
#include "graph/kept_entries.hpp"
#include "graph/ranking/ranked_graph.hpp"

namespace parmce {

// From a sample, the share of a search's scanning that goes to lone edges.
double lone_share(const Adjacency& neighbors, const KeptEntries& higher);

// The same vertices, names and ranks, with only the edges that lie in a triangle. `graph` must have
// no layout.
std::unique_ptr<RankedGraph> without_lone_edges(const RankedGraph& graph, const StopFlag& stop);

}  // namespace parmce
