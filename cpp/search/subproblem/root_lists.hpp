#pragma once

#include "graph/ranking/ranked_graph.hpp"
#include "search/subproblem/node.hpp"

namespace parmce {

// What a root's subproblem is built from. All entries are places.
struct RootLists {
  Vertex root;
  std::span<const Vertex> candidates;
  std::span<const Vertex>
      with_rows;             // The candidates, in their order, among the excluded vertices.
  const Vertex* known_end;   // The next roots' `with_rows` follow up to here.
  const EdgeIndex* offsets;  // Of the lists of higher neighbours.
  const Vertex* targets;

  // `entry` lies in `with_rows`. A list is seldom in the cache, so this also asks ahead for a later
  // one, and further ahead for where one is.
  template <std::ptrdiff_t kListsAhead, bool kAreLong>
  [[gnu::always_inline]] std::span<const Vertex> higher(const Vertex& entry) const {
    if (known_end - &entry > 2 * kListsAhead) {
      __builtin_prefetch(offsets + (&entry)[2 * kListsAhead]);
      const EdgeIndex* const later = offsets + (&entry)[kListsAhead];
      __builtin_prefetch(targets + later[0]);
      if (kAreLong) __builtin_prefetch(targets + (later[0] + later[1]) / 2);
      __builtin_prefetch(targets + later[1]);
    }
    return {targets + offsets[entry], targets + offsets[entry + 1]};
  }
};

// Gives one thread the lists of its roots. Under a layout, the graph's own lists stay where they
// are, since a copy by places would double the memory. They are translated a few roots at a time.
class RootReader {
 public:
  RootReader(const RankedGraph& graph, Excluded excluded);

  const RankedGraph& graph() const { return graph_; }

  // Valid until the next call.
  RootLists lists_of(Vertex root) {
    if (root - first_ >= with_rows_->size()) translate_from(root);
    return {root,
            graph_.higher[root],
            (*with_rows_)[root - first_],
            std::to_address(with_rows_->targets.end()),
            graph_.higher.offsets.data(),
            graph_.higher.targets.data()};
  }

 private:
  void translate_from(Vertex root);

  const RankedGraph& graph_;
  Adjacency translated_;
  const Adjacency* with_rows_;  // Its first list is that of root `first_`.
  Vertex first_ = 0;
};

}  // namespace parmce
