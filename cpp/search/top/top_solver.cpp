#include "search/top/top_solver.hpp"

namespace parmce {

TopSolver::TopSolver(const KernelSettings& settings, Leaderboard& board, const StopFlag& stop)
    : ParTtt(settings), board_(board), sizes_{settings.min_size, settings.max_size}, stop_(stop) {}

void TopSolver::follow_the_bar() {
  if (!board_.is_by_vertex()) raise_min_size(board_.scoring.members_to_gain(board_.bar(0), 0));
}

bool TopSolver::is_listed(const Matrix& matrix, const Task& task) const {
  // Each listed clique would have its edges weighed.
  constexpr std::size_t kFewerByEdges = 8;
  const std::size_t most = task.tuning().unbounded_candidates;
  return matrix.candidates.size() <=
         most / (board_.scoring.exact.is_by_edges() ? kFewerByEdges : 1);
}

void TopSolver::solve_matrix(std::span<const Vertex> clique, Task& task) {
  // NOLINTNEXTLINE(bugprone-parent-virtual-call): ParTtt's own would list it.
  if (!is_listed(matrix(task), task)) return Solver::solve_matrix(clique, task);
  ParTtt::solve_matrix(clique, task);
  follow_the_bar();
}

void TopSolver::solve(const Node& node, Task& task) {
  const bool is_root = node.clique.size() <= 1;
  is_root&& is_listed(*node.matrix, task) ? ParTtt::solve(node, task) : bound(node, task);
}

template <class Subproblem>
void TopSolver::bound(const Subproblem& node, Task& task) {
  auto& kernel = kernels_.of(task.thread());
  if (!kernel) kernel = chosen_kernel().make_top(board_, sizes_, stop_);
  std::vector<ScoredNode> open;
  kernel->search(node, task.steps(), open);
  follow_the_bar();
  for (ScoredNode& left : open) {
    task.split(1, [this, left = std::move(left)](std::size_t, Task& later) { bound(left, later); });
  }
}

}  // namespace parmce
