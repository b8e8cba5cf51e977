#include "search/solver.hpp"

namespace parmce {

Matrix& Solver::matrix(const Task& task) {
  Room& room = rooms_.of(task.thread());
  if (!room.matrix) room.matrix = std::make_shared<Matrix>();
  return *room.matrix;
}

void Solver::solve_matrix(std::span<const Vertex> clique, Task& task) {
  solve_room(rooms_.of(task.thread()), clique, nullptr, task);
}

void Solver::solve_among(std::span<const Vertex> clique, const std::vector<Word>& candidates,
                         Task& task) {
  Room& room = rooms_.of(task.thread());
  const std::size_t columns = room.matrix->candidates.size();
  if (task.steps() < 0) {  // Begun now, it would be handed on in pieces from every depth.
    Node node{std::move(room.matrix), {clique.begin(), clique.end()}, {}, {}};
    node.cover_matrix();
    node.candidates = candidates;
    return task.split(
        1, [this, node = std::move(node)](std::size_t, Task& later) { solve(node, later); });
  }
  const bool is_whole = candidates.size() == 1 && candidates[0] == low_bits(columns);
  if (is_whole) return solve_matrix(clique, task);
  solve_room(room, clique, &candidates, task);
}

void Solver::solve_room(Room& room, std::span<const Vertex> clique,
                        const std::vector<Word>* candidates, Task& task) {
  auto& [matrix, node] = room;
  node.matrix = matrix;
  node.clique.assign(clique.begin(), clique.end());
  node.cover_matrix();
  if (candidates != nullptr) node.candidates = *candidates;
  const std::size_t left = task.ranges_left();
  solve(node, task);
  if (task.ranges_left() != left) matrix.reset();  // The open branches may still read it.
}

void Solver::leave_branches(Fork fork, Task& task) {
  const std::size_t count = fork.branches.size();
  SolveItem solve_branch = [this, fork = std::move(fork)](std::size_t i, Task& later) {
    Node& node = rooms_.of(later.thread()).node;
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
