// A solver is the recursion that solves a subproblem. The algorithms build subproblems, and the
// scheduler runs them, in the same way for any solver. ParTtt is the solver for maximal cliques,
// and AllCliques the one for all cliques.
#pragma once

#include <atomic>
#include <span>

#include "base/threads/per_thread.hpp"
#include "search/schedule/scheduler.hpp"
#include "search/subproblem/lists.hpp"
#include "search/subproblem/root_lists.hpp"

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

  // The thread's own matrix. Fill it and solve it with no nested parallel work in between, since a
  // thread that waits may run another task, which would overwrite it.
  Matrix& matrix(const Task& task);
  // Solves all of that matrix, for cliques that extend `clique`.
  virtual void solve_matrix(std::span<const Vertex> clique, Task& task);
  // Solves that matrix with only some columns as candidates. The others are ignored, not excluded.
  void solve_among(std::span<const Vertex> clique, const std::vector<Word>& candidates, Task& task);
  // Solves the roots from `first` on straight from their lists, while they have few candidates and
  // the task has steps. Returns the first that it has not solved, at most `end`.
  virtual Vertex solve_tiny(RootReader& /*reader*/, Vertex first, Vertex /*end*/, Task& /*task*/) {
    return first;
  }
  // Solves the thread's matrix, whose candidates are all adjacent, for cliques that extend `root`.
  virtual void solve_clique(Vertex root, Task& task) { solve_matrix({&root, 1}, task); }
  // Takes cliques that needed no search, and that no vertex extends: `shared` with one of `lasts`.
  virtual void take(std::span<const Vertex> shared, std::span<const Vertex> lasts, Task& task) = 0;

  // No smaller clique is wanted, so a subproblem with fewer vertices need not be built.
  std::size_t min_size() const { return min_size_.load(std::memory_order_relaxed); }
  void set_min_size(std::size_t size) { min_size_.store(size, std::memory_order_relaxed); }
  void raise_min_size(std::size_t size) {
    for (std::size_t known = min_size(); known < size;) {
      if (min_size_.compare_exchange_weak(known, size)) break;
    }
  }

  const Excluded excluded;  // Whether its subproblems must be built with their excluded vertices.
  // Whether it can solve a dense block far faster than the block's roots: see dense_blocks.hpp.
  bool takes_dense_blocks = false;

  // Solves a node that the kernel set aside, such as a near-clique to be counted by components.
  // Returns about how many cliques it had, for the progress report.
  std::function<double(const Node&, Task&)> solve_set_aside;

 protected:
  // These two leave work to later tasks: one item for each branch, or for each node.
  void leave_branches(Fork fork, Task& task);
  void leave_set_aside(std::vector<Node>& nodes, Task& task);  // It empties `nodes`.

 private:
  void solve_in(NodeWorkspace& workspace, std::span<const Vertex> clique,
                const std::vector<Word>* candidates, Task& task);

  PerThread<NodeWorkspace> workspaces_;
  std::atomic<std::size_t> min_size_;
};

}  // namespace parmce
