// ParIMCE and IMCE.
//
// Returns  the cliques that stop being maximal in a batch of changes, and those that start.
// Needs    the graph as it is on both sides of the batch: before it and after it.
// Idea     Such a clique either holds a changed edge or is subsumed by a clique that does, so only
//          the changed edges' neighbourhoods are searched. Deleting edges undoes inserting them, so
//          one search finds the new cliques after the batch, and the gone cliques before it.
//
// By default, par_imce_new.cpp searches for both kinds of clique. With Subsumed::kStore, ParIMCESub
// looks the subsumed ones up in a store, as the paper does. IMCE is ParIMCE on one thread.
#include "dynamic/par_imce.hpp"

namespace parmce {
namespace {

ParTtt solver_for(const DynamicQuery& query, ChangeSink& sink) {
  return ParTtt(query.kernel_settings(sink.takes_cliques() ? &sink : nullptr));
}

}  // namespace

ParImce::ParImce(DynamicState& state, ChangeSink& sink, const StopFlag& stop)
    : state_(state),
      sink_(sink),
      stop_(stop),
      passes_(state.query, sink, stop),
      solvers_{solver_for(state.query, sink), solver_for(state.query, sink)} {
  state.make_room_for_threads();
  if (state.query.subsumed == Subsumed::kStore) with_store_.emplace(state, sink, stop);
}

BatchCounts ParImce::finish_batch(std::span<const Edit> edits) {
  const std::size_t repeats = apply(edits);
  const Change& change = changes_[0];
  const Batch batch{state_, change, passes_, sink_.takes_cliques()};
  BatchCounts counts{change.edges.after.size(), change.edges.before.size(), 0, 0, repeats};
  with_store_ ? with_store_->report(batch, counts) : report(batch, counts);
  state_.commit(change);
  return counts;
}

// Applies the edits, a bin of vertices to a task, and leaves their net effect in `changes_[0]`.
// Returns the number of insertions whose edge was already there.
std::size_t ParImce::apply(std::span<const Edit> edits) {
  ChangingGraph& graph = state_.graph;
  const std::size_t bins = graph.assign_bins(passes_.bins_for(edits.size()));
  if (changes_.size() < bins) changes_.resize(bins);
  const auto apply_to = [&](std::size_t bin) {
    const std::size_t repeats = graph.apply(edits, bin, stop_);
    if (state_.query.drop_isolated) graph.drop_isolated(bin);
    graph.describe(bin, state_.query.tuning.crowded_edges, changes_[bin]);
    return repeats;
  };
  if (bins == 1) return apply_to(0);
  std::atomic<std::size_t> repeats = 0;
  passes_.run_in_bins(bins, bins,
                      [&](std::size_t bin, Task& /*task*/) { repeats += apply_to(bin); });
  for (std::size_t bin = 1; bin < bins; ++bin) changes_[0].append(changes_[bin]);
  return repeats;
}

void ParImce::report(const Batch& batch, BatchCounts& counts) {
  const auto newly_found = [&](Side side) {
    const std::uint64_t found = solvers_[side].found();
    return found - std::exchange(found_[side], found);
  };
  if (!sink_.takes_cliques()) {
    // Counts need no order, so an edge's new and gone cliques share one scan of its neighbourhood.
    Wanted wanted;
    for (const Side side : kSides) wanted.set(side, solvers_[side]);
    par_imce_new(batch, wanted);
    counts.gone_cliques = newly_found(Side::kBefore);
    counts.new_cliques = newly_found(Side::kAfter);
    return;
  }
  for (const Side side : kSides) {
    Wanted wanted;
    // One solver serves both sides, since warming up a second would slow a short update.
    wanted.set(side, solvers_.before);
    sink_.begin(side);
    par_imce_new(batch, wanted);
    sink_.finish();
    (side == Side::kBefore ? counts.gone_cliques : counts.new_cliques) = newly_found(Side::kBefore);
  }
}

}  // namespace parmce
