// Stores the maximal cliques for percolation.
//
// Returns  every maximal clique of k or more vertices, either listed in a group or covered by a
//          knot (see clique_group.hpp). k is the search's minimum size.
// Idea     Once a node's clique has k - 1 vertices, all the cliques below it lie in one community.
//          If they seem to be many, the node is stored as a knot and never searched.
#pragma once

#include "graph/edge_test.hpp"
#include "questions/communities/keep/kept_cliques.hpp"
#include "questions/run.hpp"

namespace parmce {

// Throws Error if the cliques will not fit in memory.
std::unique_ptr<KeptCliques> keep_cliques(const Run& run, const EdgeTest& edges,
                                          CommunityProgress& progress);

}  // namespace parmce
