#pragma once

#include "dynamic/subproblem/neighborhood.hpp"
#include "dynamic/subproblem/vertex_words.hpp"
#include "search/subproblem/lists.hpp"

namespace parmce {

// One subproblem of a neighbourhood that is too large and sparse for a matrix.
Lists edge_lists(const Neighborhood& around, SubproblemSet which, const ChangingGraph& graph,
                 VertexWords& table, const StopFlag& stop);

}  // namespace parmce
