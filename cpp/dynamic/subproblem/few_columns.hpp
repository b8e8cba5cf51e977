#pragma once

#include "dynamic/subproblem/scanned_lists.hpp"

namespace parmce {

// Solves the subproblems in `around.asked`, which has at most kTableCandidates columns.
void solve_few_columns(const Neighborhood& around, const ScannedLists& lists, VertexWords& table,
                       EdgeSolvers solvers, Task& task);

}  // namespace parmce
