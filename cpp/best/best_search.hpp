// The search for a maximum-weight clique, in a graph or in its complement. Without weights, it
// finds a maximum clique.
//
// Returns  nothing, but gives the incumbent a heaviest clique, if that reaches its threshold. An
//          incumbent that wants ties gets every such clique. Vertices that weigh 0 are left out.
// Idea     Each form of the problem prunes what it can, and passes the rest to another form:
//
//   a sparse graph       in_graph.cpp        greedy cliques, a core, then one subproblem a vertex
//   a bit matrix         in_matrix.cpp       branch and bound in tasks, with local search beside it
//   lists of conflicts   in_complement.cpp   reductions, then one matrix for each component
//
// A conflict is a non-edge, so a clique is an independent set of the graph of conflicts. A hard and
// dense subproblem is turned into that graph, where the reductions for independent sets apply.
#pragma once

#include "base/threads/per_thread.hpp"
#include "best/incumbents.hpp"
#include "search/par_mce.hpp"

namespace parmce {

class LocalSearchTurns;

// Whether a graph is so dense that it is searched as one matrix. Each root's subproblem would
// repeat much of it.
inline bool suits_one_matrix(const RankedGraph& graph, const Tuning& tuning) {
  constexpr double kMatrixDensity = 0.3;
  const auto size = static_cast<double>(graph.size());
  return static_cast<double>(graph.neighbors->targets.size()) >=
             kMatrixDensity * size * (size - 1) &&
         graph.size() <= tuning.matrix_candidates;
}

// Make one inside the arena that will run it. The weights and the incumbent know a vertex by its
// name (`RankedGraph::name`), not by its number in a subgraph.
class BestSearch {
 public:
  BestSearch(const Tuning& tuning, const StopFlag& stop) : tuning_(tuning), stop_(stop) {}

  // `graph` need not be ranked.
  void in_graph(const RankedGraph& graph, const VertexWeights& weights, Incumbent& incumbent);
  // Searches only these pieces of a ranked graph. No vertex of the graph may weigh 0.
  void in_pieces(const RankedGraph& graph, const std::vector<Piece>& pieces,
                 const VertexWeights& weights, Incumbent& incumbent);
  // The incumbent must not want ties. Throws Error if the complement of a component is too large to
  // build even after the reductions, unless the search `will_be_stopped`. `was_matrix` skips that
  // check, for conflicts that come from a matrix which is in memory already.
  void in_complement(const Adjacency& conflicts, const VertexWeights& weights, Incumbent& incumbent,
                     bool was_matrix = false);
  // Reduces the node if it is large and dense, and searches it to the end in tasks of its own. With
  // `is_whole` it is the incumbent's whole problem, so its upper bounds hold for that too.
  void in_hard_node(const Node& node, const VertexWeights& weights, Incumbent& incumbent,
                    bool is_whole);

  // There is a time limit, so a local search that may never end is better than a refusal.
  bool will_be_stopped = false;
  Observer* observer = nullptr;
  CliqueSink* sink = nullptr;  // Gets a tick after each task, but no cliques.

 private:
  using RootTest = std::function<bool(Vertex root)>;

  void in_roots(const RankedGraph& graph, const std::vector<Piece>& pieces,
                const RootTest& is_promising, const VertexWeights& weights, Incumbent& incumbent);
  // Tries the node for one task's steps. If those are too few, later tasks take it over.
  void in_node(const Node& node, const VertexWeights& weights, Incumbent& incumbent, Task& task);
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
