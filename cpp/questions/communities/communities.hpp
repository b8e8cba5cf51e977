// Clique percolation (Palla, Derényi, Farkas and Vicsek).
//
// Returns  the communities: two cliques of k vertices are joined if they share k - 1, and a
//          community is the vertices of a connected set of them.
// Needs    a search whose least size is k, which is 2 or more.
// Idea     The same communities come from the maximal cliques of k or more vertices, joined if they
//          share k - 1, and those do not grow in number with k.
//
//   1  keeping.cpp        keeps them, in clusters and knots that lie in one community each
//   2  percolation.cpp    joins those, and searches only where contests.cpp leaves a join possible
//      by_extension.cpp   is that search
//   3  members.cpp        gathers each community's vertices
//
// For k of 2 and 3 it keeps no cliques, but joins vertices or edges: small_k.cpp.
#pragma once

#include "questions/communities/members.hpp"
#include "questions/communities/progress.hpp"
#include "questions/run.hpp"

namespace parmce {

// Throws Error, before it has taken much memory, if the cliques will not fit.
Communities find_communities(const Run& run, CommunityProgress& progress);

// The same for any sets of vertices, of any size, in place of the cliques.
Communities percolate_sets(const Adjacency& sets, Vertex vertex_count, std::size_t k,
                           const StopFlag& stop);

}  // namespace parmce
