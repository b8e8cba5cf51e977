#pragma once

#include "base/threads/stop.hpp"
#include "graph/kept_entries.hpp"

namespace parmce {

enum class Ranking { kDegree, kDegeneracy, kTriangles };

// Each vertex's neighbours of higher rank, with ties broken by vertex number.
KeptEntries higher_neighbors(const Adjacency& neighbors, Ranking ranking, const StopFlag& stop);

}  // namespace parmce
