#pragma once

#include "graph/ranking/ranked_graph.hpp"
#include "search/kernel/kernel.hpp"
#include "search/solver.hpp"

namespace parmce {

// Finds a subproblem's maximal cliques. With barred pairs it is ParTTTExcludeEdges.
class ParTtt : public Solver {
 public:
  explicit ParTtt(const KernelSettings& settings) : Solver(settings.min_size), settings_(settings) {
    takes_dense_blocks = settings.set_aside_near_cliques;
  }

  void solve(Lists lists, Task& task) override;
  void solve(const Node& node, Task& task) override;
  void solve_matrix(std::span<const Vertex> clique, Task& task) override;
  Vertex solve_tiny(RootReader& reader, Vertex first, Vertex end, Task& task) override;
  void solve_clique(Vertex root, Task& task) override;
  void take(std::span<const Vertex> shared, std::span<const Vertex> lasts, Task& task) override;

  // As `solve_among`, and faster for a small matrix. It must have room for kSpareRows more rows.
  void solve_padded(std::span<const Vertex> clique, const std::vector<Word>& candidates,
                    Task& task);
  // Takes cliques that the caller has found: `clique` with each of the `maximal` subsets.
  void take_subsets(std::span<const Vertex> clique, std::span<const Vertex> columns,
                    const SubsetTable& maximal, Task& task);

  // Over all subproblems so far. Only while no thread is at work.
  std::uint64_t found();
  std::vector<std::uint64_t> found_by_size();  // With Report::kSizes.

 private:
  struct Thread {
    explicit Thread(const KernelSettings& settings) : kernel(chosen_kernel().make(settings)) {}
    std::unique_ptr<Kernel> kernel;
  };

  template <class... Subproblem>
  void run_kernel(Task& task, const Subproblem&... subproblem);
  void leave_unfinished(Unfinished& unfinished, Task& task);

  KernelSettings settings_;
  PerThread<Thread> threads_;
};

// ParTTT as a whole algorithm: the graph is one subproblem.
void par_ttt(const RankedGraph& graph, Solver& solver, Scheduler& scheduler);

// TTT: the same on one thread.
void ttt(const RankedGraph& graph, Solver& solver, Scheduler& scheduler);

}  // namespace parmce
