// The communities that need no cliques, and so can be found in any graph.
#pragma once

#include "graph/ranking/ranked_graph.hpp"
#include "questions/communities/members.hpp"
#include "search/schedule/scheduler.hpp"

namespace parmce {

// For k = 2: edges join their ends. `vertex_count` is above all of the graph's names.
Communities joined_by_edges(const RankedGraph& graph, Vertex vertex_count, Scheduler& scheduler);

// For k = 3: triangles join their edges, which must be fewer than Classes::kMost.
Communities joined_by_triangles(const RankedGraph& graph, Vertex vertex_count,
                                Scheduler& scheduler);

}  // namespace parmce
