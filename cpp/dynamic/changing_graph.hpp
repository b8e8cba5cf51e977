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

// The net effect of a batch.
struct Change {
  std::vector<Edge> deleted;
  std::vector<Edge> inserted;
  std::vector<Vertex> born;
  // The vertices that are a maximal clique of their own on one side only.
  std::vector<Vertex> alone_before;
  std::vector<Vertex> alone_after;

  const std::vector<Edge>& edges_only_on(Side side) const {
    return side == Side::kBefore ? deleted : inserted;
  }
  const std::vector<Vertex>& alone_only_on(Side side) const {
    return side == Side::kBefore ? alone_before : alone_after;
  }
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

  void declare(Vertex v);
  // Declares both ends. Returns false for a self-loop or an edge that is there.
  bool insert(Vertex u, Vertex v);
  void erase(Vertex u, Vertex v);

  Change change() const;
  void commit() noexcept { settle(Side::kAfter); }
  void discard() noexcept { settle(Side::kBefore); }

  // These three need the batch to have ended.
  void undo(const Change& last);
  Snapshot snapshot(const StopFlag& stop) const;  // Call it inside an arena.
  std::pair<std::size_t, EdgeIndex> vertices_and_edges() const;

 private:
  enum class State : std::uint8_t { kUnused, kBorn, kTouched, kUntouched };

  void settle(Side side) noexcept;

  std::vector<NeighborList> lists_;
  std::vector<State> states_;
  std::vector<Vertex> touched_;
};

}  // namespace parmce
