#pragma once

#include "graph/edge_test.hpp"
#include "questions/communities/keep/kept_cliques.hpp"
#include "questions/run.hpp"

namespace parmce {

// Every maximal clique of k or more vertices, where k is the search's least size: listed in a
// cluster, or covered by a knot. Throws Error if they will not fit in memory.
std::unique_ptr<KeptCliques> keep_cliques(const Run& run, const EdgeTest& edges,
                                          CommunityProgress& progress);

}  // namespace parmce
