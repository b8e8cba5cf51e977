#pragma once

#include "search/subproblem/node.hpp"

namespace parmce {

// Gives a fork a matrix of its own, with its columns in degeneracy order. Greedy colouring starts
// from the last column, in the densest part, and then prunes orders of magnitude more than in label
// order. Reordering costs about a short task, so it is for searches that outlast one.
void order_for_coloring(Fork& fork);

}  // namespace parmce
