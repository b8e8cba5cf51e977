// ParIMCENew.
//
// Returns  every maximal clique that holds a new edge, once.
// Needs    the graph with the whole batch in it, and an order on the new edges.
// Idea     Each such clique belongs to the first new edge that it holds. So an edge is a subproblem
//          of its own, with its ends as K, their common neighbours as cand, and the earlier new
//          edges barred.
//
// Subsumed cliques belong to an edge too (edge_subproblems.hpp), and are found in the same way.
#include "dynamic/par_imce_new.hpp"

#include "dynamic/subproblem/crowded_vertex.hpp"

namespace parmce {
namespace {

// The items of one side: its crowded vertices, its edges and its lone vertices.
class SideItems {
 public:
  SideItems(const Batch& batch, Side side, const Wanted& wanted)
      : batch_(batch),
        graph_(batch.state.graph),
        side_(side),
        solvers_{wanted.holding[side], wanted.subsumed[other(side)]},
        isolated_solver_(wanted.isolated[side]),
        asked_((solvers_.holding ? kHolding : 0) | (solvers_.subsumed ? kSubsumed : 0)) {
    if (isolated_solver_ != nullptr) isolated_ = batch.change.isolated[side];
    if (asked_ == 0) return;
    crowded_ = batch.change.crowded[side];
    edges_ = batch.change.edges[side];
  }

  std::size_t size() const { return crowded_.size() + edges_.size() + isolated_.size(); }

  void solve(std::size_t i, Task& task) const {
    if (i < crowded_.size()) return solve_crowded(crowded_[i], task);
    i -= crowded_.size();
    if (i < edges_.size()) return solve_edge_at(i, task);
    isolated_solver_->take({}, isolated_.subspan(i - edges_.size(), 1), task);
  }

 private:
  void solve_crowded(Vertex v, Task& task) const {
    VertexWords& table = batch_.state.subproblems(task).table();
    std::vector<AskedEdge> edges = prune_edges_of(v, side_, asked_, graph_, table, task);
    const std::size_t count = edges.size();
    task.split(count, [this, edges = std::move(edges)](std::size_t i, Task& later) {
      solve_edge(edges[i].edge, edges[i].asked, later);
    });
  }

  void solve_edge_at(std::size_t i, Task& task) const {
    const Edge edge = edges_[i];
    const auto is_crowded = [&](Vertex v) {
      return graph_[v].run(only_on(side_)).size() >= task.tuning().crowded_edges;
    };
    SubproblemSet asked = asked_;
    if (is_crowded(edge.low)) asked &= ~(kHolding | kSubsumedAt[0]);
    if (is_crowded(edge.high)) asked &= ~kSubsumedAt[1];
    if (asked == 0) return;
    // In a large graph the lists of an edge's ends are seldom in the cache, so ask for them early.
    if (i + 2 < edges_.size()) {
      __builtin_prefetch(&graph_[edges_[i + 2].low]);
      __builtin_prefetch(&graph_[edges_[i + 2].high]);
      graph_[edges_[i + 1].low].prefetch();
      graph_[edges_[i + 1].high].prefetch();
    }
    solve_edge(edge, asked, task);
  }

  // An edge that begins as its task ends would be split however small, so each has a task's steps.
  void solve_edge(Edge edge, SubproblemSet asked, Task& task) const {
    const std::int64_t lent = task.tuning().task_steps - task.steps();
    task.steps() += lent;
    batch_.state.subproblems(task).solve(edge, side_, asked, solvers_, batch_.lists_cliques, task);
    task.steps() -= lent;
  }

  const Batch& batch_;
  const ChangingGraph& graph_;
  Side side_;
  EdgeSolvers solvers_;
  Solver* isolated_solver_;
  SubproblemSet asked_;
  std::span<const Vertex> crowded_;
  std::span<const Edge> edges_;
  std::span<const Vertex> isolated_;
};

}  // namespace

void par_imce_new(const Batch& batch, const Wanted& wanted) {
  const SideItems before(batch, Side::kBefore, wanted);
  const SideItems after(batch, Side::kAfter, wanted);
  batch.passes.for_each(before.size() + after.size(), [&](std::size_t i, Task& task) {
    i < before.size() ? before.solve(i, task) : after.solve(i - before.size(), task);
  });
}

}  // namespace parmce
