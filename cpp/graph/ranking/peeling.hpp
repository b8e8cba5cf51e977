// Peeling: for k = 0, 1, 2 ... remove, round by round, all vertices with at most k neighbours left.
// A round is removed at once, so the outcome does not depend on the threads.
#pragma once

#include <vector>

#include "base/threads/stop.hpp"
#include "graph/adjacency.hpp"

namespace parmce {

// The round that removes each vertex. Ordering by it is a degeneracy order.
Buffer<Vertex> peeling_rounds(const Adjacency& neighbors, const StopFlag& stop);

// The vertices, ascending, of the largest subgraph in which each has `degree` neighbours or more.
std::vector<Vertex> core(const Adjacency& neighbors, std::size_t degree, const StopFlag& stop);

}  // namespace parmce
