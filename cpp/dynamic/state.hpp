#pragma once

#include <memory>

#include "dynamic/cliques/clique_store.hpp"
#include "dynamic/graph/changing_graph.hpp"
#include "dynamic/query.hpp"
#include "dynamic/subproblem/edge_subproblems.hpp"

namespace parmce {

// What lasts from batch to batch. It belongs to no arena, but make it inside one.
class DynamicState {
 public:
  DynamicState(const Graph& initial, const DynamicQuery& query, const StopFlag& stop);
  DynamicState(const DynamicState&) = delete;
  DynamicState& operator=(const DynamicState&) = delete;

  // Ends the batch under way, whose net effect is `change`.
  void commit(const Change& change);
  std::uint64_t batches() const { return confirmed_ + batch_ends_.size(); }

  // Batches stay undoable, so that a caller who could not pass a change on can take it back. This
  // undoes those after number `batches` and any that is under way, and makes the others final.
  void keep(std::uint64_t batches);

  // See ChangingGraph::renumbered. No batch may be undoable.
  void replace_graph(ChangingGraph renumbered) noexcept;

  // Call the first in each new arena, before its threads call the second.
  void make_room_for_threads();
  EdgeSubproblems& subproblems(const Task& task);

  const DynamicQuery query;
  ChangingGraph graph;
  // With Subsumed::kStore: the maximal cliques within the size bounds. A batch that is cut short or
  // undone leaves it stale.
  CliqueStore store;
  bool store_is_stale = true;

 private:
  void undo_last_batch();

  std::uint64_t confirmed_ = 0;
  // What only one side of each undoable batch has. A vertex stands as a self-loop.
  BySide<std::vector<Edge>> history_;
  std::vector<BySide<std::size_t>> batch_ends_;                // In that.
  std::vector<std::unique_ptr<EdgeSubproblems>> subproblems_;  // One for each thread.
};

}  // namespace parmce
