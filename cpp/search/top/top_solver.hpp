#pragma once

#include "search/kernel/top_kernel.hpp"
#include "search/par_ttt.hpp"

namespace parmce {

// Sends a leaderboard the maximal cliques that could get onto it. Listing a small subproblem is
// quicker than bounding it, so ParTtt has it for one task. All else goes to the kernel that prunes
// by scores.
class TopSolver final : public ParTtt {
 public:
  // The sink of `settings` must be `board`.
  TopSolver(const KernelSettings& settings, Leaderboard& board, const StopFlag& stop);

  using ParTtt::solve;
  void solve(const Node& node, Task& task) override;
  void solve_matrix(std::span<const Vertex> clique, Task& task) override;

  void follow_the_bar();  // Raises the minimum size to what the leaderboard's bar needs.

 private:
  bool is_listed(const Matrix& matrix, const Task& task) const;
  template <class Subproblem>
  void bound(const Subproblem& node, Task& task);

  Leaderboard& board_;
  SizeBounds sizes_;
  const StopFlag& stop_;
  PerThread<std::unique_ptr<TopKernel>> kernels_;
};

}  // namespace parmce
