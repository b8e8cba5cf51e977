#pragma once

#include <memory>

#include "dynamic/cliques/clique_store.hpp"
#include "dynamic/graph/changing_graph.hpp"
#include "dynamic/graph/locality.hpp"
#include "dynamic/query.hpp"
#include "dynamic/subproblem/edge_subproblems.hpp"

namespace parmce {

// The state that lasts from batch to batch. Make it inside an arena; any other may use it later.
class DynamicState {
 public:
  DynamicState(const Graph& initial, const DynamicQuery& query, const StopFlag& stop);
  DynamicState(const DynamicState&) = delete;
  DynamicState& operator=(const DynamicState&) = delete;

  // Ends the batch under way, whose net effect is `change`.
  void commit(const Change& change);
  std::uint64_t batches() const { return confirmed_ + batch_ends_.size(); }

  // A committed batch can still be undone, in case the caller fails to deliver its change. This
  // makes the first `batches` batches final, and undoes the later ones and any that is under way.
  void keep(std::uint64_t batches);

  // See ChangingGraph::renumbered. No batch may be undoable.
  void replace_graph(ChangingGraph renumbered) noexcept;

  // Call `make_room_for_threads` in each new arena, before its threads call `subproblems`.
  void make_room_for_threads();
  EdgeSubproblems& subproblems(const Task& task);
  // Whether a table of a word a vertex would miss the cache, so that a VertexFilter is faster.
  bool filter_pays() const;

  const DynamicQuery query;
  ChangingGraph graph;
  Locality locality;
  // With Subsumed::kStore, the maximal cliques within the size bounds. A batch that is interrupted
  // or undone leaves the store stale, and so does renumbering.
  CliqueStore store;
  bool store_is_stale = true;

 private:
  void undo_last_batch();

  std::uint64_t confirmed_ = 0;
  // The undo log: the edges that only one side of each undoable batch has. A vertex that only one
  // side has is logged as a self-loop.
  BySide<std::vector<Edge>> history_;
  std::vector<BySide<std::size_t>> batch_ends_;  // Where each batch ends in `history_`.
  std::vector<std::unique_ptr<EdgeSubproblems>> subproblems_;  // One for each thread.
};

}  // namespace parmce
