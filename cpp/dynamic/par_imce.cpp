// ParIMCE and IMCE.
//
// Returns  the cliques that stop being maximal in a batch of changes, and those that start.
// Needs    the graph on both sides of the batch.
// Idea     Such a clique either holds a changed edge (ParIMCENew) or is subsumed by one that does,
//          so only the changed edges' neighbourhoods are searched. Deleting edges undoes inserting
//          them, so the gone cliques are found like the new ones, on the other side.
//
// Subsumed cliques are searched for in the graph, or looked up in a store as in the paper
// (ParIMCESub). IMCE is the same on one thread.
#include "dynamic/par_imce.hpp"

namespace parmce {
namespace {

// A batch may last only milliseconds, and its first task runs alone, so tasks are shorter than in
// a static search: about 40 microseconds.
Tuning with_short_tasks(Tuning tuning) {
  constexpr std::int64_t kTaskSteps = 4'000;
  tuning.task_steps = std::min(tuning.task_steps, kTaskSteps);
  return tuning;
}

ParTtt solver_for(const DynamicQuery& query, ChangeSink& sink) {
  return ParTtt(query.kernel_settings(sink.takes_cliques() ? &sink : nullptr));
}

}  // namespace

ParImce::ParImce(DynamicState& state, ChangeSink& sink, const StopFlag& stop)
    : state_(state),
      sink_(sink),
      scheduler_(with_short_tasks(state.query.tuning), stop),
      solvers_{solver_for(state.query, sink), solver_for(state.query, sink)} {
  scheduler_.sink = &sink;
  scheduler_.observer = sink.observer();
  state.make_room_for_threads();
  if (state.query.subsumed == Subsumed::kStore) with_store_.emplace(state, sink, stop);
}

BatchCounts ParImce::finish_batch() {
  state_.graph.describe(change_, state_.query.tuning.crowded_edges);
  const Batch batch{state_, change_, scheduler_, sink_.takes_cliques()};
  BatchCounts counts{change_.edges.after.size(), change_.edges.before.size()};
  with_store_ ? with_store_->report(batch, counts) : report(batch, counts);
  state_.commit(change_);
  return counts;
}

void ParImce::report(const Batch& batch, BatchCounts& counts) {
  if (sink_.takes_cliques()) {
    for (const Side side : kSides) {
      Wanted wanted;
      wanted.set(side, solvers_[side]);
      sink_.begin(side);
      par_imce_new(batch, wanted);
      sink_.finish();
    }
  } else {
    // With no order to keep, an edge's new and gone cliques share one scan of its neighbourhood.
    Wanted wanted;
    for (const Side side : kSides) wanted.set(side, solvers_[side]);
    par_imce_new(batch, wanted);
  }
  const auto earlier = std::exchange(found_, {solvers_.before.found(), solvers_.after.found()});
  counts.gone_cliques = found_.before - earlier.before;
  counts.new_cliques = found_.after - earlier.after;
}

}  // namespace parmce
