#pragma once

#include "dynamic/neighborhood.hpp"
#include "dynamic/vertex_words.hpp"
#include "search/subproblem/lists.hpp"

namespace parmce {

// One subproblem of a neighbourhood that is too large and sparse for a matrix.
Lists edge_lists(const Neighborhood& around, Asked which, const ChangingGraph& graph,
                 VertexWords& table, const StopFlag& stop);

}  // namespace parmce
