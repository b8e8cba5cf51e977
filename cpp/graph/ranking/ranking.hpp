#pragma once

#include "base/threads/stop.hpp"
#include "graph/adjacency.hpp"

namespace parmce {

enum class Ranking { kDegree, kDegeneracy, kTriangles };

// Each vertex's neighbours of higher rank, with ties broken by vertex number. The vertices keep
// their numbers: that saves a relabelling, keeps the input's locality and leaves cliques sorted.
Adjacency higher_neighbors(const Adjacency& neighbors, Ranking ranking, const StopFlag& stop);

}  // namespace parmce
