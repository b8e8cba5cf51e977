#include "dynamic/state.hpp"

#include "base/threads/parallel.hpp"

namespace parmce {

DynamicState::DynamicState(const Graph& initial, const DynamicQuery& query, const StopFlag& stop)
    : query(query), graph(initial, stop) {
  // Make the threads' tables now only if together they have no more entries than the graph's lists.
  // Otherwise their pages are touched as they are needed.
  if (filter_pays()) return;
  if (graph.numbers() * thread_count() > initial.neighbors.targets.size()) return;
  make_room_for_threads();
  parallel_tasks(thread_count(), [&](std::size_t i) {
    subproblems_[i] = std::make_unique<EdgeSubproblems>(graph);
    subproblems_[i]->warm_up();
  });
}

void DynamicState::commit(const Change& change) {
  for (const Side side : kSides) {
    std::vector<Edge>& history = history_[side];
    history.insert(history.end(), change.edges[side].begin(), change.edges[side].end());
    for (const Vertex v : change.vertices[side]) history.emplace_back(v, v);
  }
  batch_ends_.push_back({history_.before.size(), history_.after.size()});
  graph.commit();
  store_is_stale = false;
}

void DynamicState::keep(std::uint64_t batches) {
  graph.discard();
  while (!batch_ends_.empty() && this->batches() > batches) undo_last_batch();
  confirmed_ = this->batches();
  batch_ends_.clear();
  for (const Side side : kSides) {
    constexpr std::size_t kKeptRoom = 1 << 17;
    history_[side].clear();
    if (history_[side].capacity() > kKeptRoom) history_[side].shrink_to_fit();
  }
}

void DynamicState::undo_last_batch() {
  const std::size_t last = batch_ends_.size() - 1;
  const auto only_had_by = [&](Side side) {
    return std::span(history_[side])
        .first(batch_ends_[last][side])
        .subspan(last == 0 ? 0 : batch_ends_[last - 1][side]);
  };
  store_is_stale = true;
  try {
    std::vector<Edit> edits;
    for (const Side side : kSides) {
      for (const auto [u, v] : only_had_by(side)) edits.push_back({u, v, side == Side::kBefore});
    }
    graph.apply(edits, 0, StopFlag());
    for (const auto [u, v] : only_had_by(Side::kAfter)) {
      if (u == v) graph.remove_isolated(v);
    }
  } catch (...) {
    graph.discard();
    throw;
  }
  graph.commit();
  batch_ends_.pop_back();
}

void DynamicState::replace_graph(ChangingGraph renumbered) noexcept {
  graph = std::move(renumbered);
  store_is_stale = true;
  subproblems_.clear();
}

void DynamicState::make_room_for_threads() {
  if (subproblems_.size() < thread_count()) subproblems_.resize(thread_count());
}

EdgeSubproblems& DynamicState::subproblems(const Task& task) {
  auto& own = subproblems_[task.thread()];
  if (!own) own = std::make_unique<EdgeSubproblems>(graph);
  return *own;
}

bool DynamicState::filter_pays() const {
  // With high locality, only the memory of the threads' tables speaks for the filter.
  constexpr std::size_t kLocalFactor = 32;
  return graph.numbers() >
         query.tuning.unfiltered_vertices * (locality.is_high() ? kLocalFactor : 1);
}

}  // namespace parmce
