#pragma once

#include "dynamic/subproblem/neighborhood_rows.hpp"

namespace parmce {

struct MatrixScratch {
  std::vector<Word> candidates;
  std::vector<Word> lone;
  std::vector<Vertex> lasts;
};

class ParTttExcludeEdges {
 public:
  ParTttExcludeEdges(const ChangingGraph& graph, VertexWords& table, VertexFilter& filter)
      : graph_(graph), table_(table), lists_(graph, filter), rows_(lists_, table) {}

  // Solves the subproblems in `around.asked`. Each must have a candidate.
  void solve(const Neighborhood& around, EdgeSolvers solvers, Task& task);

 private:
  template <class Width>
  void solve_on_matrices(const Neighborhood& around, Width words, EdgeSolvers solvers, Task& task);

  const ChangingGraph& graph_;
  VertexWords& table_;
  ScannedLists lists_;
  NeighborhoodRows rows_;
  MatrixScratch scratch_;
};

}  // namespace parmce
