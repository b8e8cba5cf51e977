#pragma once

#include <span>
#include <vector>

#include "base/threads/stop.hpp"
#include "graph/ranking/ranked_graph.hpp"

namespace parmce {

// The subgraph on `vertices`, with each renumbered by its place among them.
Adjacency induced_subgraph(const Adjacency& neighbors, std::span<const Vertex> vertices,
                           const StopFlag& stop);

// The same with its names, and without a ranking. It shares the lists if it keeps them all.
RankedGraph subgraph(const RankedGraph& graph, std::span<const Vertex> vertices,
                     const StopFlag& stop);

}  // namespace parmce
