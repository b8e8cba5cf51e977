#pragma once

#include <optional>

#include "dynamic/cliques/waiting_families.hpp"
#include "dynamic/par_imce_sub.hpp"

namespace parmce {

// Runs any number of batches. Make it inside the arena that will run them, while no batch is under
// way. After an exception, destroy it and call DynamicState::keep.
class ParImce {
 public:
  ParImce(DynamicState& state, ChangeSink& sink, const StopFlag& stop);

  // Applies the remaining edits of the current batch, sends its gone and new cliques to the sink,
  // and commits it.
  BatchCounts finish_batch(std::span<const Edit> edits);

 private:
  std::size_t apply(std::span<const Edit> edits);
  void report(const Batch& batch, BatchCounts& counts);
  void send_waiting();
  std::uint64_t newly_found(Side side);

  DynamicState& state_;
  ChangeSink& sink_;
  const StopFlag& stop_;
  Passes passes_;
  WaitingFamilies waiting_;  // The new cliques, while the gone ones are sent.
  BySide<ParTtt> solvers_;
  BySide<std::uint64_t> found_{};  // By each solver, in the batches so far.
  std::vector<Change> changes_;    // One for each bin of vertices.
  std::optional<ParImceSub> with_store_;
};

}  // namespace parmce
