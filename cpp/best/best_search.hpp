// The heaviest cliques of a graph, or of its complement. Without weights they are the largest.
//
// Returns  nothing, but gives its goal every clique that it wants or, if it wants no ties, one that
//          none is heavier than. Vertices that weigh 0 are left out of them.
// Idea     Each form of the problem sheds what it can, and passes the rest on:
//
//   a sparse graph       in_graph.cpp        a greedy clique, its core, then a subproblem a vertex
//   a bit matrix         in_matrix.cpp       branch and bound in tasks, with local search beside it
//   lists of conflicts   in_complement.cpp   reductions, then one matrix for each component
//
// A conflict is a pair of vertices that no clique may hold. A long and dense subproblem goes on as
// conflicts, since that is where the reductions apply.
#pragma once

#include "base/threads/per_thread.hpp"
#include "best/incumbents.hpp"
#include "search/par_mce.hpp"

namespace parmce {

class LocalSearchTurns;

// Make one inside the arena that will run it. Weights and goals know a vertex by its name.
class BestSearch {
 public:
  BestSearch(const Tuning& tuning, const StopFlag& stop) : tuning_(tuning), stop_(stop) {}

  // `graph` need not be ranked.
  void in_graph(const RankedGraph& graph, const VertexWeights& weights, Incumbent& incumbent);
  // Only the cliques that belong to these pieces of a ranked graph, none of whose vertices weighs
  // 0.
  void in_pieces(const RankedGraph& graph, const std::vector<Piece>& pieces,
                 const VertexWeights& weights, Incumbent& incumbent);
  // Without ties. Throws Error if a component is too large to build, even after the reductions,
  // unless the conflicts come from a matrix that has been built already.
  void in_complement(const Adjacency& conflicts, const VertexWeights& weights, Incumbent& incumbent,
                     bool was_matrix = false);

  Observer* observer = nullptr;
  CliqueSink* sink = nullptr;  // Gets the ticks.

 private:
  using RootTest = std::function<bool(Vertex root)>;

  void in_roots(const RankedGraph& graph, const std::vector<Piece>& pieces,
                const RootTest& is_promising, const VertexWeights& weights, Incumbent& incumbent);
  // Within `task` if it proves short, and otherwise in tasks of its own, which it waits for.
  void in_node(const Node& node, const VertexWeights& weights, Incumbent& incumbent, Task& task);
  // With `is_whole`, the node is all that the goal is about.
  void in_hard_node(const Node& node, const VertexWeights& weights, Incumbent& incumbent,
                    bool is_whole);
  void branch_and_bound(const Node& node, const VertexWeights& weights, Incumbent& incumbent);

  // Searches while the task's steps last, and leaves the open branches to later tasks. Without
  // `turns` there is no local search.
  void search_and_split(const Node& node, const VertexWeights& weights, Incumbent& incumbent,
                        LocalSearchTurns* turns, Task& task);

  BestKernel& kernel();
  void run(std::size_t count, SolveItem solve_item);

  const Tuning& tuning_;
  const StopFlag& stop_;
  PerThread<std::unique_ptr<BestKernel>> kernels_;
};

}  // namespace parmce
