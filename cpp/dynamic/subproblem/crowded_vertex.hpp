// A vertex with many changed edges is crowded. When a clique of n vertices comes or goes whole,
// nearly none of its n * n / 2 edges owns anything, and asking each would take cubic time. So a
// crowded vertex first sifts all its edges at once.
#pragma once

#include "dynamic/subproblem/neighborhood.hpp"
#include "dynamic/subproblem/vertex_words.hpp"
#include "search/schedule/scheduler.hpp"

namespace parmce {

struct AskedEdge {
  Edge edge;
  SubproblemSet asked;
};

// A vertex answers for the subsumed cliques that hold it, and for the edges whose low end it is.
// Returns those of these subproblems that may hold a clique, for the edges that only `side` has.
std::vector<AskedEdge> prune_edges_of(Vertex v, Side side, SubproblemSet asked,
                                      const ChangingGraph& graph, VertexWords& table, Task& task);

}  // namespace parmce
