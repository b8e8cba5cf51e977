#pragma once

#include <optional>

#include "dynamic/par_imce_sub.hpp"

namespace parmce {

// Runs any number of batches. Make it inside their arena, while no batch is under way. After an
// exception, drop it and call the state's `keep`.
class ParImce {
 public:
  ParImce(DynamicState& state, ChangeSink& sink, const StopFlag& stop);

  // Makes these last edits of the batch that is under way in the graph, reports it and commits it.
  BatchCounts finish_batch(std::span<const Edit> edits);

 private:
  std::size_t apply(std::span<const Edit> edits);
  void report(const Batch& batch, BatchCounts& counts);

  DynamicState& state_;
  ChangeSink& sink_;
  const StopFlag& stop_;
  Passes passes_;
  BySide<ParTtt> solvers_;
  BySide<std::uint64_t> found_{};  // By them, in the batches so far.
  std::vector<Change> changes_;    // For each hand of the graph.
  std::optional<ParImceSub> with_store_;
};

}  // namespace parmce
