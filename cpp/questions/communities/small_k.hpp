// Clique percolation for k = 2 and k = 3.
//
// Returns  for k = 2 the connected components that have an edge, and for k = 3 the vertices of each
//          set of edges that triangles connect.
// Idea     A union-find over the vertices, or over the edges, is enough. No clique is stored, so
//          this works however many cliques the graph has.
#pragma once

#include "graph/ranking/ranked_graph.hpp"
#include "questions/communities/members.hpp"
#include "search/schedule/scheduler.hpp"

namespace parmce {

// For k = 2: each edge joins its ends. `vertex_count` exceeds every `graph.name(v)`.
Communities joined_by_edges(const RankedGraph& graph, Vertex vertex_count, Scheduler& scheduler);

// For k = 3: each triangle joins its edges. There must be fewer edges than UnionFind::kMaxSize.
Communities joined_by_triangles(const RankedGraph& graph, Vertex vertex_count,
                                Scheduler& scheduler);

}  // namespace parmce
