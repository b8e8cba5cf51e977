// A solver is a recursion. The algorithms build subproblems and the scheduler runs them, whichever
// solver they go to; ParTtt is the one that finds maximal cliques.
#pragma once

#include <atomic>
#include <span>

#include "base/threads/per_thread.hpp"
#include "search/schedule/scheduler.hpp"
#include "search/subproblem/lists.hpp"

namespace parmce {

// A thread's matrix and node, whose memory is reused from one subproblem to the next.
struct NodeWorkspace {
  std::shared_ptr<Matrix> matrix;
  Node node;

  Matrix& matrix_to_fill() {
    if (!matrix) matrix = std::make_shared<Matrix>();
    return *matrix;
  }

  // Makes `node` the whole of the matrix, for cliques that extend `clique`.
  void start_node(std::span<const Vertex> clique) {
    node.matrix = matrix;
    node.clique.assign(clique.begin(), clique.end());
    node.cover_matrix();
  }

  // Calls solve(node). If that leaves work to later tasks, they may still read the matrix, so the
  // next subproblem gets a new one.
  template <class Solve>
  void solve_node(const Task& task, const Solve& solve) {
    const std::size_t ranges = task.ranges_left();
    solve(node);
    if (task.ranges_left() != ranges) matrix.reset();
  }
};

// Make one inside the arena whose threads will call it. Each call works until the task's steps run
// out, and leaves the rest to later tasks.
class Solver {
 public:
  explicit Solver(std::size_t min_size, Excluded excluded = Excluded::kAsRows)
      : excluded(excluded), min_size_(min_size) {}
  virtual ~Solver() = default;

  virtual void solve(const Node& node, Task& task) = 0;
  virtual void solve(Lists lists, Task& task) = 0;

  // The thread's room for a matrix: fill it and solve it, with no nested parallel work in between.
  Matrix& matrix(const Task& task);
  // Solves all of that matrix, for cliques that extend `clique`.
  virtual void solve_matrix(std::span<const Vertex> clique, Task& task);
  // The same with only some columns as candidates. The others are not excluded either.
  void solve_among(std::span<const Vertex> clique, const std::vector<Word>& candidates, Task& task);
  // Takes maximal cliques that needed no search: `shared` with any one of `lasts`.
  virtual void take(std::span<const Vertex> shared, std::span<const Vertex> lasts, Task& task) = 0;

  // No smaller clique is wanted, so a subproblem with fewer vertices need not be built.
  std::size_t min_size() const { return min_size_.load(std::memory_order_relaxed); }
  void raise_min_size(std::size_t size) {
    for (std::size_t known = min_size(); known < size;) {
      if (min_size_.compare_exchange_weak(known, size)) break;
    }
  }

  const Excluded excluded;  // Of the subproblems that it is to be given.

  // Deals with a node that the kernel set aside, and returns about how many cliques it had.
  std::function<double(const Node&, Task&)> solve_set_aside;

 protected:
  // To later tasks.
  void leave_branches(Fork fork, Task& task);
  void leave_set_aside(std::vector<Node>& nodes, Task& task);  // It leaves `nodes` empty.

 private:
  void solve_in(NodeWorkspace& workspace, std::span<const Vertex> clique,
                const std::vector<Word>* candidates, Task& task);

  PerThread<NodeWorkspace> workspaces_;
  std::atomic<std::size_t> min_size_;
};

}  // namespace parmce
