#include "search/solver.hpp"

namespace parmce {

Matrix& Solver::matrix(const Task& task) { return workspaces_.of(task.thread()).matrix_to_fill(); }

void Solver::solve_matrix(std::span<const Vertex> clique, Task& task) {
  solve_in(workspaces_.of(task.thread()), clique, nullptr, task);
}

void Solver::solve_among(std::span<const Vertex> clique, const std::vector<Word>& candidates,
                         Task& task) {
  NodeWorkspace& workspace = workspaces_.of(task.thread());
  const std::size_t columns = workspace.matrix->candidates.size();
  // With no steps left, a search would split at every depth. So a later task gets the whole node.
  if (task.steps() < 0) {
    Node node{std::move(workspace.matrix), {clique.begin(), clique.end()}, {}, {}};
    node.cover_matrix();
    node.candidates = candidates;
    return task.split(
        1, [this, node = std::move(node)](std::size_t, Task& later) { solve(node, later); });
  }
  const bool is_whole = candidates.size() == 1 && candidates[0] == low_bits(columns);
  if (is_whole) return solve_matrix(clique, task);
  solve_in(workspace, clique, &candidates, task);
}

void Solver::solve_in(NodeWorkspace& workspace, std::span<const Vertex> clique,
                      const std::vector<Word>* candidates, Task& task) {
  workspace.start_node(clique);
  if (candidates != nullptr) workspace.node.candidates = *candidates;
  workspace.solve_node(task, [&](const Node& node) { solve(node, task); });
}

void Solver::leave_branches(Fork fork, Task& task) {
  const std::size_t count = fork.branches.size();
  SolveItem solve_branch = [this, fork = std::move(fork)](std::size_t i, Task& later) {
    Node& node = workspaces_.of(later.thread()).node;
    fork.make_branch(i, node);
    solve(node, later);
  };
  task.split(count, std::move(solve_branch));
}

void Solver::leave_set_aside(std::vector<Node>& nodes, Task& task) {
  const std::size_t count = nodes.size();
  if (count == 0) return;
  task.split(count, [this, nodes = std::exchange(nodes, {})](std::size_t i, Task& later) {
    later.note_cliques(solve_set_aside(nodes[i], later));
  });
}

}  // namespace parmce
