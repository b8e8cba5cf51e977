// Gives the edges of a finished graph their weights. Call these inside an arena. Each throws
// InputError if the weights pass the limit.
#pragma once

#include <span>

#include "base/threads/stop.hpp"
#include "graph/build/pairs.hpp"
#include "graph/graph.hpp"

namespace parmce {

// For each edge, the greatest weight of its pairs. A pair that is no edge is passed over.
EdgeWeights greatest_weights(const Adjacency& neighbors, const PairChunks& pairs,
                             const StopFlag& stop);

// Weighs each edge by the number of its pairs, and drops those that fail the threshold.
void count_repeats(Graph& graph, const PairChunks& pairs, const Joining& joining,
                   const StopFlag& stop);

// The weights of `smaller`, which is the subgraph of `neighbors` on `vertices`. Those ascend.
EdgeWeights subgraph_weights(const Adjacency& neighbors, const EdgeWeights& weights,
                             std::span<const Vertex> vertices, const Adjacency& smaller,
                             const StopFlag& stop);

}  // namespace parmce
