#pragma once

#include <optional>

#include "dynamic/par_imce_sub.hpp"

namespace parmce {

// Runs any number of batches. Make it inside their arena, while no batch is under way. After an
// exception, drop it and call the state's `keep`.
class ParImce {
 public:
  ParImce(DynamicState& state, ChangeSink& sink, const StopFlag& stop);

  // Reports the batch that is under way in the graph, and commits it.
  BatchCounts finish_batch();

 private:
  void report(const Batch& batch, BatchCounts& counts);

  DynamicState& state_;
  ChangeSink& sink_;
  Scheduler scheduler_;
  BySide<ParTtt> solvers_;
  BySide<std::uint64_t> found_{};  // By them, in the batches so far.
  Change change_;
  std::optional<ParImceSub> with_store_;
};

}  // namespace parmce
