#pragma once

#include "dynamic/cliques/change_sink.hpp"
#include "dynamic/state.hpp"

namespace parmce {

// Runs the passes of a batch. A pass is one parallel loop over items, and ends in a barrier.
class Passes {
 public:
  Passes(const DynamicQuery& query, ChangeSink& sink, const StopFlag& stop);

  // How many bins a pass over `items` items should have: 1 for few items, and at most one a thread.
  std::size_t bins_for(std::size_t items) const;

  // Assigns the items to `bins` contiguous ranges. Each bin is a task from the start, so that no
  // thread has to wait for a first task to split.
  void run_in_bins(std::size_t items, std::size_t bins, const SolveItem& solve_item);
  void for_each(std::size_t items, const SolveItem& solve_item) {
    run_in_bins(items, bins_for(items), solve_item);
  }

 private:
  std::size_t threads_;
  std::size_t binned_items_;
  Parallelism parallelism_;
  Scheduler one_bin_;
  Scheduler many_bins_;
};

// A batch under way: the graph on both its sides, its net effect, and the runner of its passes.
struct Batch {
  DynamicState& state;
  const Change& change;
  Passes& passes;
  ScanSettings scan;
};

}  // namespace parmce
