// A graph with a batch of changes under way. Both the graph before the batch and the graph after
// it can be read, until the batch is committed or discarded.
//
// A large batch is applied by several threads. The vertices are assigned to bins by a hash, and
// each task edits only the neighbour lists of its own bin, so it needs no lock. Both ends of an
// edge see the same edits in the same order, so their lists agree.
#pragma once

#include <algorithm>
#include <compare>
#include <vector>

#include "base/threads/stop.hpp"
#include "dynamic/graph/neighbor_list.hpp"
#include "graph/graph.hpp"

namespace parmce {

// Edges are ordered by low end, then by high end. The order decides which edge owns a clique.
struct Edge {
  Edge(Vertex u, Vertex v) : low(std::min(u, v)), high(std::max(u, v)) {}
  auto operator<=>(const Edge&) const = default;

  Vertex low;
  Vertex high;
};

// An insertion also makes both ends vertices. Inserting a self-loop does nothing else.
struct Edit {
  Vertex u;
  Vertex v;
  bool inserts;
};

// The net effect of a batch: what one side has, and the other lacks.
struct alignas(128) Change {
  BySide<std::vector<Edge>> edges;
  BySide<std::vector<Vertex>> vertices;
  BySide<std::vector<Vertex>> isolated;  // Vertices with no edge: maximal cliques of size 1.
  BySide<std::vector<Vertex>> crowded;   // Vertices with many of the side's `edges`.

  void append(const Change& more);
};

// A static copy of a changing graph. Its vertex i is `vertices[i]` there, and `vertices` ascends.
struct Snapshot {
  Graph graph;
  std::vector<Vertex> vertices;
};

class ChangingGraph {
 public:
  ChangingGraph() = default;
  ChangingGraph(const Graph& graph, const StopFlag& stop);  // Call it inside an arena.

  // Makes the numbers below `count` usable. A number becomes a vertex only when an edit inserts it.
  void reserve_numbers(std::size_t count);
  std::size_t numbers() const { return entries_.size(); }
  const NeighborList& operator[](Vertex v) const { return entries_[v].list; }
  [[gnu::always_inline]] void prefetch_header(Vertex v) const {  // It may lie in two cache lines.
    __builtin_prefetch(&entries_[v]);
    __builtin_prefetch(&entries_[v].is_touched);
  }

  // These three are about the graph before the batch.
  bool has_vertex(Vertex v) const { return entries_[v].exists.before; }
  std::size_t vertex_count() const { return vertex_count_; }
  EdgeIndex edge_count() const { return end_count_ / 2; }

  // Assigns the vertices to `bins` bins for this batch, which otherwise has one. It is too late
  // once an edit has changed the graph, so this returns the number of bins in use.
  std::size_t assign_bins(std::size_t bins);
  // Applies the edits, in order, to the lists of one bin. Summed over all bins, the return values
  // count the insertions whose edge was already there.
  std::size_t apply(std::span<const Edit> edits, std::size_t bin, const StopFlag& stop);
  // Removes a vertex that has no edge after the edits so far. The batch must have a single bin.
  void remove_isolated(Vertex v) { touch(v, 0).exists.after = false; }
  // Removes the vertices of a bin that the batch has touched and left without an edge.
  void drop_isolated(std::size_t bin) noexcept;

  // Fills `change` with one bin's part of the net effect. A vertex is crowded on a side if at least
  // `crowded_edges` of its edges are on that side only.
  void describe(std::size_t bin, std::size_t crowded_edges, Change& change) const;
  void commit() noexcept;  // Call it inside an arena, if the batch has several bins.
  void discard() noexcept { settle(Side::kBefore); }

  // These two need the batch to have ended. Call them inside an arena.
  Snapshot snapshot(const StopFlag& stop) const;
  // A copy in which `numbers[i]` becomes number i. `numbers` must ascend and include every vertex.
  ChangingGraph renumbered(const std::vector<Vertex>& numbers, const StopFlag& stop) const;

 private:
  struct Entry {
    [[no_unique_address]] NeighborList list;  // The flags fit in its padding.
    BySide<bool> exists{};
    bool is_touched = false;
  };
  struct alignas(128) Bin {
    std::vector<Vertex> touched;
    std::int64_t more_vertices = 0;  // From the lists that are settled.
    std::int64_t more_ends = 0;
  };

  Entry& touch(Vertex v, std::size_t bin) {
    Entry& entry = entries_[v];
    if (!entry.is_touched) bins_[bin].touched.push_back(v);
    entry.is_touched = true;
    return entry;
  }
  bool apply_at_u(Edit edit, std::size_t bin);
  void settle(Side side) noexcept;
  void settle_lists(Bin& bin, Side side) noexcept;
  Graph subgraph_on(const std::vector<Vertex>& numbers, const StopFlag& stop) const;

  std::vector<Entry> entries_;
  std::vector<Bin> bins_ = std::vector<Bin>(1);
  std::size_t bin_count_ = 1;  // How many of `bins_` this batch uses.
  std::size_t vertex_count_ = 0;
  EdgeIndex end_count_ = 0;
};

}  // namespace parmce
