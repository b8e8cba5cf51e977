#pragma once

#include "dynamic/cliques/change_sink.hpp"
#include "dynamic/state.hpp"

namespace parmce {

// Runs the parallel passes of a batch. Each ends in a barrier.
class Passes {
 public:
  Passes(const DynamicQuery& query, ChangeSink& sink, const StopFlag& stop);

  // Among how many tasks so many items are dealt. 1 if they are few.
  std::size_t bins_for(std::size_t items) const;

  // Each hand is a task from the start, so that no thread waits for the first to end.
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

// A batch under way: the graph on both its sides, its net effect, and what runs its tasks.
struct Batch {
  DynamicState& state;
  const Change& change;
  Passes& passes;
  bool lists_cliques;
};

}  // namespace parmce
