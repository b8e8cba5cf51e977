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

// A minimum size that no clique has. A solver that is given it drops the rest of its work.
constexpr std::size_t kUnreachableSize = kNoVertex;

ParTtt solver_for(const DynamicQuery& query, bool lists_cliques, CliqueSink& sink) {
  return ParTtt(query.kernel_settings(lists_cliques ? &sink : nullptr));
}

}  // namespace

ParImce::ParImce(DynamicState& state, ChangeSink& sink, const StopFlag& stop)
    : state_(state),
      sink_(sink),
      stop_(stop),
      passes_(state.query, sink, stop),
      waiting_(state.query.tuning.waiting_bytes,
               [this] { solvers_.after.set_min_size(kUnreachableSize); }),
      solvers_{solver_for(state.query, sink.takes_cliques(), sink),
               solver_for(state.query, sink.takes_cliques(), waiting_)} {
  waiting_.has_own_order = sink.has_own_order;
  state.make_room_for_threads();
  if (state.query.subsumed == Subsumed::kStore) with_store_.emplace(state, sink, stop);
}

BatchCounts ParImce::finish_batch(std::span<const Edit> edits) {
  const std::size_t repeats = apply(edits);
  const Change& change = changes_[0];
  state_.locality.sample(edits);
  ScanSettings scan{state_.filter_pays(), {sink_.takes_cliques(), {}}};
  if (!with_store_) scan.order.keys = sink_.order_keys();  // The store sorts by vertex.
  const Batch batch{state_, change, passes_, scan};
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

// One pass finds both sides, so that an edge's new and gone cliques share one scan of its
// neighbourhood. The sink takes the gone cliques first, so the new ones wait.
void ParImce::report(const Batch& batch, BatchCounts& counts) {
  const bool lists_cliques = sink_.takes_cliques();
  Wanted both;
  for (const Side side : kSides) both.set(side, solvers_[side]);
  if (lists_cliques) sink_.begin(Side::kBefore);
  par_imce_new(batch, both);
  counts.gone_cliques = newly_found(Side::kBefore);
  counts.new_cliques = newly_found(Side::kAfter);
  if (!lists_cliques) return;
  sink_.finish();

  sink_.begin(Side::kAfter);
  if (waiting_.is_full()) {
    waiting_.clear();
    solvers_.after.set_min_size(state_.query.min_size);
    Wanted again;
    again.set(Side::kAfter, solvers_.before);  // This solver sends straight to the sink.
    par_imce_new(batch, again);
    counts.new_cliques = newly_found(Side::kBefore);
  } else {
    send_waiting();
  }
  sink_.finish();
}

void ParImce::send_waiting() {
  constexpr std::size_t kFamilySteps = 8;
  passes_.for_each(waiting_.number(), [&](std::size_t i, Task& task) {
    const CliqueFamily family = waiting_[i];
    task.charge(kFamilySteps + family.choices.size());
    sink_.take(family);
  });
  waiting_.clear();
}

std::uint64_t ParImce::newly_found(Side side) {
  const std::uint64_t found = solvers_[side].found();
  return found - std::exchange(found_[side], found);
}

}  // namespace parmce
