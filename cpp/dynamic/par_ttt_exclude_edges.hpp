#pragma once

#include "dynamic/subproblem/neighborhood_rows.hpp"
#include "search/solver.hpp"

namespace parmce {

// The solvers for the cliques that hold a changed edge, and for those that are subsumed through it.
// Either may be null, if its cliques are not wanted.
struct EdgeSolvers {
  Solver* holding = nullptr;
  Solver* subsumed = nullptr;
};

class ParTttExcludeEdges {
 public:
  ParTttExcludeEdges(const ChangingGraph& graph, VertexWords& table)
      : graph_(graph), table_(table), rows_(graph, table) {}

  // Solves the subproblems in `around.asked`. Each must have a candidate.
  void solve(const Neighborhood& around, EdgeSolvers solvers, Task& task);

 private:
  template <class Width>
  void solve_on_matrices(const Neighborhood& around, Width words, EdgeSolvers solvers, Task& task);

  const ChangingGraph& graph_;
  VertexWords& table_;
  NeighborhoodRows rows_;
  std::vector<Word> candidates_;
  std::vector<Word> touched_;
};

}  // namespace parmce
