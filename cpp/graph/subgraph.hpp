#pragma once

#include <span>
#include <vector>

#include "base/stop.hpp"
#include "graph/adjacency.hpp"

namespace parmce {

// The subgraph on `vertices`, with each renumbered by its place among them.
Adjacency induced_subgraph(const Adjacency& neighbors, std::span<const Vertex> vertices,
                           const StopFlag& stop);

// The vertices of `clique` and all that are adjacent to every one of them, ascending. Nothing if
// `clique`, which must not be empty, is no clique.
std::vector<Vertex> closed_neighborhood(const Adjacency& neighbors, std::span<const Vertex> clique);

}  // namespace parmce
