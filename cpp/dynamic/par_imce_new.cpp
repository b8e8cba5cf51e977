// ParIMCENew.
//
// Returns  every maximal clique that holds a new edge, once.
// Needs    the graph with the whole batch in it, and an order on the new edges.
// Idea     Each such clique is owned by the first new edge that it holds. So each edge is a
//          subproblem, with its ends as K, their common neighbours as cand, and the earlier new
//          edges barred: no clique may hold one.
//
// Before the batch, the same search from the deleted edges finds the cliques that they break. A
// subsumed clique is owned by an edge too (edge_subproblems.hpp), and is found in the same pass.
#include "dynamic/par_imce_new.hpp"

#include "dynamic/subproblem/crowded_vertex.hpp"

namespace parmce {
namespace {

// The work items of one side of a batch: its crowded vertices, then the edges that only this side
// has, then the vertices that are isolated on this side only.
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
    if (i < edges_.size()) return solve_edges_from(i, task);
    isolated_solver_->take({}, isolated_.subspan(i - edges_.size(), 1), task);
  }

 private:
  void solve_crowded(Vertex v, Task& task) const {
    VertexWords& table = batch_.state.subproblems(task).table();
    std::vector<AskedEdge> edges = prune_edges_of(v, side_, asked_, graph_, table, task);
    const std::size_t count = edges.size();
    task.split(count, [this, edges = std::move(edges)](std::size_t i, Task& later) {
      solve_some(std::span(edges).subspan(i, 1 + later.items_after()), later);
    });
  }

  void solve_edges_from(std::size_t first, Task& task) const {
    const auto is_crowded = [&](Vertex v) {
      return graph_[v].run(only_on(side_)).size() >= task.tuning().crowded_edges;
    };
    std::array<AskedEdge, EdgeSubproblems::kEdgesAtOnce> some;
    const std::size_t count =
        std::min({some.size(), edges_.size() - first, 1 + task.items_after()});
    for (std::size_t i = 0; i < count; ++i) {
      const Edge edge = edges_[first + i];
      graph_[edge.low].prefetch_first_lines();
      graph_[edge.high].prefetch_first_lines();
      if (const std::size_t later = first + count + i; later < edges_.size()) {
        graph_.prefetch_header(edges_[later].low);
        graph_.prefetch_header(edges_[later].high);
      }
      // Leave out the subproblems that `solve_crowded` takes for a crowded end.
      some[i] = {edge, asked_};
      if (is_crowded(edge.low)) some[i].asked &= ~(kHolding | kSubsumedAt[0]);
      if (is_crowded(edge.high)) some[i].asked &= ~kSubsumedAt[1];
    }
    solve_some({some.data(), count}, task);
  }

  // The edges are the task's current item and those after it.
  void solve_some(std::span<const AskedEdge> edges, Task& task) const {
    EdgeSubproblems& subproblems = batch_.state.subproblems(task);
    task.skip_items(subproblems.solve(edges, side_, solvers_, batch_.scan, task) - 1);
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
