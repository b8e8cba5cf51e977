#pragma once

#include "search/kernel/kernel.hpp"
#include "search/solver.hpp"

namespace parmce {

// Lists or counts every clique of a subproblem, maximal or not.
class AllCliques final : public Solver {
 public:
  explicit AllCliques(const AllSettings& settings)
      : Solver(settings.sizes.min, Excluded::kLeftOut), settings_(settings) {
    takes_dense_blocks = true;
  }

  void solve(Lists lists, Task& task) override;
  void solve(const Node& node, Task& task) override;
  void take(std::span<const Vertex> shared, std::span<const Vertex> lasts, Task& task) override;

  // The leaves of all subproblems so far. Call it only while no thread is at work.
  SctLeafCounts counted();

 private:
  struct Thread {
    explicit Thread(const AllSettings& settings)
        : kernel(chosen_kernel().make_all(settings)), leaf_sizes(settings.sizes) {}
    std::unique_ptr<AllKernel> kernel;
    OpenNodes open;
    SctLeafSizes leaf_sizes;
    std::int64_t unnoted_steps = 0;
    double noted_cliques = 0;
  };

  static void note_progress(Thread& own, std::int64_t steps, Task& task);

  AllSettings settings_;
  PerThread<Thread> threads_;
};

}  // namespace parmce
