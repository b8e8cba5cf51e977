// Clique percolation (Palla, Derényi, Farkas and Vicsek).
//
// Returns  the communities. Two cliques of k vertices are adjacent if they share k - 1, and a
//          community is the vertices of a connected component of such cliques.
// Needs    a search whose minimum size is k, which is 2 or more.
// Idea     The maximal cliques of k or more vertices, adjacent if they share at least k - 1, give
//          the same communities, and their number does not grow with k.
//
//   1  keep/         stores the maximal cliques, in groups that each lie in one community
//   2  join/         merges the groups in a union-find, looking cliques up in index/
//   3  members.cpp   gathers each community's vertices
//
// For k = 2 and k = 3, small_k.cpp joins vertices or edges instead, and stores no cliques.
#pragma once

#include "questions/communities/members.hpp"
#include "questions/communities/progress.hpp"
#include "questions/run.hpp"

namespace parmce {

// Throws Error, before it has taken much memory, if the cliques will not fit.
Communities find_communities(const Run& run, CommunityProgress& progress);

// Percolates any given sets of vertices, of any size, in place of the maximal cliques.
Communities percolate_sets(const Adjacency& sets, Vertex vertex_count, std::size_t k,
                           const StopFlag& stop);

}  // namespace parmce
