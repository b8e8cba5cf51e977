// A graph with a batch of changes under way. Both the graph before the batch and the graph after
// it can be read, until the batch is committed or discarded.
//
// A large batch is applied by several threads. The vertices are dealt into hands, and each thread
// edits the lists of one hand: the two ends of an edge reach the same result, each on its own.
#pragma once

#include <algorithm>
#include <compare>
#include <vector>

#include "base/threads/stop.hpp"
#include "dynamic/graph/neighbor_list.hpp"
#include "graph/graph.hpp"

namespace parmce {

// Edges are ordered by their ends. A clique belongs to the first changed edge that it holds.
struct Edge {
  Edge(Vertex u, Vertex v) : low(std::min(u, v)), high(std::max(u, v)) {}
  auto operator<=>(const Edge&) const = default;

  Vertex low;
  Vertex high;
};

// Inserting declares both ends, and for a self-loop does no more.
struct Edit {
  Vertex u;
  Vertex v;
  bool inserts;
};

// The net effect of a batch: what one side has, and the other lacks.
struct alignas(128) Change {
  BySide<std::vector<Edge>> edges;
  BySide<std::vector<Vertex>> vertices;
  BySide<std::vector<Vertex>> isolated;  // The vertices that are a maximal clique of their own.
  BySide<std::vector<Vertex>> crowded;   // The vertices with many of those edges.

  void append(const Change& more);
};

// A copy of the graph. Its vertex i is `vertices[i]`, and these ascend.
struct Snapshot {
  Graph graph;
  std::vector<Vertex> vertices;
};

class ChangingGraph {
 public:
  ChangingGraph() = default;
  ChangingGraph(const Graph& graph, const StopFlag& stop);  // Call it inside an arena.

  // Makes the numbers below `count` usable. A number is no vertex until a batch declares it.
  void reserve_numbers(std::size_t count);
  std::size_t numbers() const { return entries_.size(); }
  const NeighborList& operator[](Vertex v) const { return entries_[v].list; }

  // These three are about the graph before the batch.
  bool has_vertex(Vertex v) const { return entries_[v].exists.before; }
  std::size_t vertex_count() const { return vertex_count_; }
  EdgeIndex edge_count() const { return end_count_ / 2; }

  // A batch has one hand until this gives it more. It cannot once an edit has been applied.
  // Returns how many it has.
  std::size_t assign_bins(std::size_t bins);
  // Makes the edits, in order, to one hand. Over all hands, the results add up to the number of
  // insertions whose edge was there.
  std::size_t apply(std::span<const Edit> edits, std::size_t bin, const StopFlag& stop);
  // Removes a vertex that has no edge after the batch so far. It needs a single hand.
  void remove_isolated(Vertex v) { touch(v, 0).exists.after = false; }
  // Removes all such vertices of a hand, of those that the batch has touched.
  void drop_isolated(std::size_t bin) noexcept;

  // A hand's part of the net effect. A vertex with `crowded_edges` changed edges on one side is
  // crowded there.
  void describe(std::size_t bin, std::size_t crowded_edges, Change& change) const;
  void commit() noexcept { settle(Side::kAfter); }
  void discard() noexcept { settle(Side::kBefore); }

  // These two need the batch to have ended. Call them inside an arena.
  Snapshot snapshot(const StopFlag& stop) const;
  // The same graph, with `numbers[i]` as number i. They ascend, and every vertex is among them.
  ChangingGraph renumbered(const std::vector<Vertex>& numbers, const StopFlag& stop) const;

 private:
  struct Entry {
    NeighborList list;
    BySide<bool> exists{};
    bool is_touched = false;
  };
  struct alignas(128) Bin {
    std::vector<Vertex> touched;
  };

  Entry& touch(Vertex v, std::size_t bin) {
    Entry& entry = entries_[v];
    if (!entry.is_touched) bins_[bin].touched.push_back(v);
    entry.is_touched = true;
    return entry;
  }
  bool apply_at_u(Edit edit, std::size_t bin);
  void settle(Side side) noexcept;
  Graph subgraph_on(const std::vector<Vertex>& numbers, const StopFlag& stop) const;

  std::vector<Entry> entries_;
  std::vector<Bin> bins_ = std::vector<Bin>(1);
  std::size_t bin_count_ = 1;  // That are in use.
  std::size_t vertex_count_ = 0;
  EdgeIndex end_count_ = 0;
};

}  // namespace parmce
