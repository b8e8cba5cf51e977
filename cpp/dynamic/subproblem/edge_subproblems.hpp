// The subproblems of one changed edge, and which cliques it owns.
//
// A clique that is maximal on one side of a batch and not on the other is of one of three kinds:
//   1  It holds a changed edge. The first such edge, in the order of Edge, owns it.
//   2  It is subsumed: on the other side some vertex w is adjacent to all of it, and so has a
//      changed edge to a member u. The edge with the least w, and then the least u, owns it.
//   3  It is an isolated vertex. Those are left to the caller.
// So each clique is found exactly once, and nothing needs to be stored to remove repeats.
//
// For example, inserting (1, 3) into the path 1-2-3 makes {1, 2, 3}, which holds that edge. The
// edge also owns {1, 2}, which 3 subsumes, and {2, 3}, which 1 subsumes.
#pragma once

#include "dynamic/par_ttt_exclude_edges.hpp"
#include "dynamic/subproblem/column_order.hpp"

namespace parmce {

// How a batch scans the neighbourhoods of its edges.
struct ScanSettings {
  bool filters = false;  // With a VertexFilter.
  ColumnOrder order;
};

// Not thread-safe: make one for each thread. Its table has room for a word a vertex, so reuse it
// from batch to batch.
class alignas(128) EdgeSubproblems {
 public:
  explicit EdgeSubproblems(const ChangingGraph& graph)
      : graph_(graph), par_ttt_exclude_edges_(graph, table_, filter_) {}

  // Takes the table's page faults now, which would otherwise double the time of the first batch.
  void warm_up() { table().touch(graph_.numbers()); }

  VertexWords& table() {
    table_.cover(graph_.numbers());
    return table_;
  }

  // In a large graph, so many edges are begun together, so that their cache misses overlap.
  static constexpr std::size_t kEdgesAtOnce = 8;

  // Solves the asked subproblems of edges that only `side` has: those of the first edge, and of
  // some more while the task has steps. Returns how many edges that was.
  std::size_t solve(std::span<const AskedEdge> edges, Side side, EdgeSolvers solvers,
                    const ScanSettings& scan, Task& task);

 private:
  void intersect(Edge edge, Side side, Buffer<CommonNeighbor>& common, const Tuning& tuning);
  void solve_around(EdgeSolvers solvers, const ColumnOrder& order, Task& task);
  void choose_candidates(EdgeSolvers solvers, Task& task);
  void choose_columns(const ColumnOrder& order);
  bool prune_by_pivot(SubproblemSet which);
  bool find_pivot(std::span<const Vertex> vertices, Vertex below, Side side, std::size_t scan_cost);
  std::size_t keep_near_non_neighbors(SubproblemSet which);
  Runs outer_neighbors(std::size_t end);

  const ChangingGraph& graph_;
  VertexWords table_;
  VertexFilter filter_;
  ParTttExcludeEdges par_ttt_exclude_edges_;
  std::size_t entries_ = 0;  // List entries that were scanned, and not yet charged to the task.
  std::array<Buffer<CommonNeighbor>, kEdgesAtOnce> common_ahead_;
  Neighborhood around_;
  Buffer<Vertex> filtered_;
  std::vector<Vertex> candidates_;
  std::vector<Vertex> excluded_;
  std::vector<Vertex> non_neighbors_;
  std::array<std::vector<Vertex>, 2> outer_;
};

}  // namespace parmce
