#include "questions/top/top_solver.hpp"

namespace parmce {

void TopSolver::offer(std::span<const Vertex> clique) {
  const Search& search = run_.search;
  const Clique maximal = search.surroundings().extended(search.with_containing(clique));
  if (search.query().allows_size(maximal.size())) board_.take(CliqueFamily::of(maximal));
  follow_the_bar();
}

void TopSolver::follow_the_bar() {
  if (!board_.is_by_vertex()) raise_min_size(board_.scoring.members_to_gain(board_.bar(0), 0));
}

bool TopSolver::is_listed(const Matrix& matrix) const {
  constexpr std::size_t kFewerByEdges = 8;  // Each listed clique has its edges weighed.
  const std::size_t most = run_.search.tuning().unbounded_candidates;
  return matrix.candidates.size() <=
         most / (board_.scoring.exact.is_by_edges() ? kFewerByEdges : 1);
}

void TopSolver::solve_matrix(std::span<const Vertex> clique, Task& task) {
  // NOLINTNEXTLINE(bugprone-parent-virtual-call): ParTtt's own would list it.
  if (!is_listed(matrix(task))) return Solver::solve_matrix(clique, task);
  ParTtt::solve_matrix(clique, task);
  follow_the_bar();
}

void TopSolver::solve(const Node& node, Task& task) {
  const bool is_root = node.clique.size() <= 1;
  if (is_root && is_listed(*node.matrix)) return ParTtt::solve(node, task);
  attempt(node, {}, task.tuning().bounded_tasks, task);
}

void TopSolver::attempt(const Node& node, Heaviest heaviest, std::int64_t tasks, Task& task) {
  std::vector<ScoredNode> open = bound(node, task);
  if (open.empty()) return;
  const auto whole = may_be_hard(node) ? std::make_shared<Attempt>() : nullptr;
  if (whole) {
    whole->node = node;
    whole->heaviest = std::move(heaviest);
    whole->tasks_left = tasks;
  }
  leave_open(std::move(open), whole, task);
}

template <class Subproblem>
std::vector<ScoredNode> TopSolver::bound(const Subproblem& node, Task& task) {
  const Query& query = run_.search.query();
  auto& kernel = kernels_.of(task.thread());
  if (!kernel)
    kernel = chosen_kernel().make_top(board_, {query.min_size, query.max_size}, run_.stop);
  std::vector<ScoredNode> open;
  kernel->search(node, task.steps(), open);
  follow_the_bar();
  return open;
}

void TopSolver::leave_open(std::vector<ScoredNode> open, const std::shared_ptr<Attempt>& whole,
                           Task& task) {
  if (open.empty()) return;
  if (whole && whole->tasks_left-- == 0) {
    return task.split(1, [this, whole](std::size_t /*item*/, Task& later) {
      split_hard_node(whole->node, whole->heaviest, later);
    });
  }
  for (ScoredNode& node : open) {
    task.split(1, [this, whole, node = std::move(node)](std::size_t /*item*/, Task& later) {
      if (!whole || whole->tasks_left >= 0) leave_open(bound(node, later), whole, later);
    });
  }
}

}  // namespace parmce
