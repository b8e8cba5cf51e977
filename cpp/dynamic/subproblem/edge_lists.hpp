#pragma once

#include "dynamic/subproblem/neighborhood.hpp"
#include "dynamic/subproblem/vertex_words.hpp"
#include "search/subproblem/lists.hpp"

namespace parmce {

// Builds the subproblem `which` as sorted lists, for a neighbourhood that is too large and sparse
// for a matrix. par_ttt_exclude_edges.cpp says what is barred and excluded.
Lists edge_lists(const Neighborhood& around, SubproblemSet which, const ChangingGraph& graph,
                 VertexWords& table, const StopFlag& stop);

}  // namespace parmce
