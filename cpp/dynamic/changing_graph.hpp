// A graph with a batch of changes under way. Both the graph before the batch and the graph after
// it can be read, until the batch is committed or discarded.
#pragma once

#include <algorithm>
#include <compare>
#include <vector>

#include "base/stop.hpp"
#include "dynamic/neighbor_list.hpp"
#include "graph/graph.hpp"

namespace parmce {

// Edges are ordered by their ends. A clique belongs to the first changed edge that it holds.
struct Edge {
  Edge(Vertex u, Vertex v) : low(std::min(u, v)), high(std::max(u, v)) {}
  auto operator<=>(const Edge&) const = default;

  Vertex low;
  Vertex high;
};

// The net effect of a batch: what one side has, and the other lacks.
struct Change {
  BySide<std::vector<Edge>> edges;
  BySide<std::vector<Vertex>> vertices;
  BySide<std::vector<Vertex>> alone;    // The vertices that are a maximal clique of their own.
  BySide<std::vector<Vertex>> crowded;  // The vertices with many of those edges.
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
  std::size_t numbers() const { return lists_.size(); }
  const NeighborList& operator[](Vertex v) const { return lists_[v]; }

  // These three are about the graph before the batch.
  bool has_vertex(Vertex v) const { return states_[v].exists.before; }
  std::size_t vertex_count() const { return vertex_count_; }
  EdgeIndex edge_count() const { return end_count_ / 2; }

  void declare(Vertex v) { touch(v).exists.after = true; }
  // Declares both ends. Returns false for a self-loop or an edge that is there.
  bool insert(Vertex u, Vertex v);
  void erase(Vertex u, Vertex v);
  // Removes the vertex, and calls `erasing` with each of its edges.
  template <class Erasing>
  void remove(Vertex v, const Erasing& erasing) {
    for (const Link link : {Link::kInserted, Link::kKept}) {
      while (!lists_[v].run(link).empty()) {
        const Vertex w = lists_[v].run(link).back();
        erasing(Edge(v, w));
        erase(v, w);
      }
    }
    touch(v).exists.after = false;
  }
  // Removes the vertices that the batch leaves without an edge, of those that it has touched.
  void drop_isolated() noexcept;

  // A vertex with `crowded_edges` changed edges on one side is crowded there.
  void describe(Change& change, std::size_t crowded_edges) const;
  void commit() noexcept { settle(Side::kAfter); }
  void discard() noexcept { settle(Side::kBefore); }

  // These two need the batch to have ended. Call them inside an arena.
  Snapshot snapshot(const StopFlag& stop) const;
  // The same graph, with `numbers[i]` as number i. They ascend, and every vertex is among them.
  ChangingGraph renumbered(const std::vector<Vertex>& numbers, const StopFlag& stop) const;

 private:
  struct State {
    BySide<bool> exists{};
    bool is_touched = false;
  };

  State& touch(Vertex v) {
    if (!states_[v].is_touched) touched_.push_back(v);
    states_[v].is_touched = true;
    return states_[v];
  }
  void settle(Side side) noexcept;
  Graph subgraph_on(const std::vector<Vertex>& numbers, const StopFlag& stop) const;

  std::vector<NeighborList> lists_;
  std::vector<State> states_;
  std::vector<Vertex> touched_;
  std::size_t vertex_count_ = 0;
  EdgeIndex end_count_ = 0;
};

}  // namespace parmce
