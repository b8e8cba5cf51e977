// The subproblems of one changed edge.
//
// A clique that is maximal on one side of a batch and not on the other either
//   holds a lost edge, and belongs to the first one that it holds; or
//   is subsumed: some vertex w is adjacent to all of it on the other side, and so has a gained edge
//   to a member u. It belongs to the least such w, and then the least such u; or
//   is a lone vertex, which is left to the caller.
// So each is found exactly once, and nothing needs to be stored to remove repeats.
#pragma once

#include "dynamic/par_ttt_exclude_edges.hpp"

namespace parmce {

// One thread's scratch space. Its table spans all vertices, so keep it from batch to batch.
class alignas(128) EdgeSubproblems {
 public:
  explicit EdgeSubproblems(const ChangingGraph& graph)
      : graph_(graph), par_ttt_exclude_edges_(graph, table_) {}

  // Takes the table's page faults now, which would otherwise double the time of the first batch.
  void warm_up() { table().touch(graph_.numbers()); }

  VertexWords& table() {
    table_.cover(graph_.numbers());
    return table_;
  }

  // Solves those of an edge that only `side` has. A sink prefers families that are `ascending`.
  void solve(Edge edge, Side side, SubproblemSet asked, EdgeSolvers solvers, bool ascending,
             Task& task);

 private:
  void intersect();
  void choose_candidates(EdgeSolvers solvers, Task& task);
  void choose_columns(bool ascending);
  bool prune_by_pivot(SubproblemSet which);
  bool find_pivot(std::span<const Vertex> vertices, Vertex below, Side side, std::size_t scan_cost);
  std::size_t keep_near_non_neighbors(SubproblemSet which);
  Runs outer_neighbors(std::size_t end);

  const ChangingGraph& graph_;
  VertexWords table_;
  ParTttExcludeEdges par_ttt_exclude_edges_;
  std::size_t entries_ = 0;  // Scanned, and not yet charged to the task.
  Neighborhood around_;
  std::vector<Vertex> candidates_;
  std::vector<Vertex> excluded_;
  std::vector<Vertex> non_neighbors_;
  std::array<std::vector<Vertex>, 2> outer_;
};

}  // namespace parmce
