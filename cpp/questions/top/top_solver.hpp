#pragma once

#include "questions/run.hpp"
#include "search/kernel/top_kernel.hpp"
#include "search/par_ttt.hpp"

namespace parmce {

// Sends a leaderboard the maximal cliques that could get onto it. A subproblem meets ever heavier
// means, for as long as it lasts:
//
//   1  ParTtt lists a small one for one task, which is quicker than bounding it.
//   2  The kernel in search/kernel/top.inc prunes by colouring.
//   3  A hard one starts again, and is pruned by the search for the best clique: hard_nodes.cpp.
class TopSolver final : public ParTtt {
 public:
  TopSolver(const Run& run, Leaderboard& board)
      : ParTtt(run.search.kernel_settings(Report::kCliques, &board)), run_(run), board_(board) {}

  using ParTtt::solve;
  void solve(const Node& node, Task& task) override;
  void solve_matrix(std::span<const Vertex> clique, Task& task) override;

  // Extends any clique to a maximal one, and sends that if the query allows it.
  void offer(std::span<const Vertex> clique);
  void follow_the_bar();  // Raises the minimum size to what the leaderboard's bar needs.

 private:
  // What is known of a node's heaviest clique.
  struct Heaviest {
    Weight most = kWeightLimit;
    std::optional<Clique> witness = {};  // One that weighs so much, ascending.
  };
  // A node that the kernel is at, and the tasks that it has left before it counts as hard.
  struct Attempt {
    Node node;
    Heaviest heaviest;
    std::atomic<std::int64_t> tasks_left;
  };

  bool is_listed(const Matrix& matrix) const;
  void attempt(const Node& node, Heaviest heaviest, std::int64_t tasks, Task& task);
  template <class Subproblem>
  std::vector<ScoredNode> bound(const Subproblem& node, Task& task);
  void leave_open(std::vector<ScoredNode> open, const std::shared_ptr<Attempt>& whole, Task& task);

  bool may_be_hard(const Node& node) const;
  void split_hard_node(const Node& node, Heaviest heaviest, Task& task);
  Heaviest find_heaviest(const Node& node, Weight least, Weight most);

  const Run& run_;
  Leaderboard& board_;
  PerThread<std::unique_ptr<TopKernel>> kernels_;
};

}  // namespace parmce
