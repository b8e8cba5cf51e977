// Crown reductions for maximum-weight independent set, from a maximum flow.
//
// A crown is an independent set whose weight can be spread over its neighbours so that it pays for
// each in full. Some optimal set then has all of it. Without weights, that is a matching.
#pragma once

#include "base/threads/stop.hpp"
#include "graph/adjacency.hpp"
#include "graph/vertex_weights.hpp"

namespace parmce {

// Vertices that some optimal set has. They settle every bipartite component. If there are none, no
// independent set has more than half the weight of a component. No vertex may weigh 0.
std::vector<Vertex> crown_vertices(const Adjacency& conflicts, const VertexWeights& weights,
                                   const StopFlag& stop);

}  // namespace parmce
