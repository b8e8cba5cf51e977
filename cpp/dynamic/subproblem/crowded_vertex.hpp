// A vertex is crowded if a batch inserts, or deletes, at least Tuning::crowded_edges of its edges.
// When a clique of n vertices comes or goes whole, almost none of its n * n / 2 edges owns a
// clique, and searching from each would take cubic time. So a crowded vertex prunes them first.
#pragma once

#include "dynamic/subproblem/neighborhood.hpp"
#include "dynamic/subproblem/vertex_words.hpp"
#include "search/schedule/scheduler.hpp"

namespace parmce {

// Among the edges of v that only `side` has, v is responsible for the subsumed cliques that hold v,
// and for the cliques that hold an edge whose low end is v. Returns those of these subproblems that
// are asked and survive pruning.
std::vector<AskedEdge> prune_edges_of(Vertex v, Side side, SubproblemSet asked,
                                      const ChangingGraph& graph, VertexWords& table, Task& task);

}  // namespace parmce
