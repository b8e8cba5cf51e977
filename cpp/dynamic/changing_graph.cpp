#include "dynamic/changing_graph.hpp"

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "graph/limits.hpp"

namespace parmce {
namespace {

constexpr std::size_t kVerticesPerTask = 1024;

}  // namespace

ChangingGraph::ChangingGraph(const Graph& graph, const StopFlag& stop)
    : states_(graph.vertex_count(), {{true, true}, false}),
      vertex_count_(graph.vertex_count()),
      end_count_(graph.neighbors.targets.size()) {
  lists_.reserve(2 * states_.size());  // Untouched room is free, and the next vertex copies none.
  lists_.resize(states_.size());
  parallel_blocks(lists_.size(), kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (Vertex v = begin; v < end; ++v) lists_[v] = NeighborList(graph.neighbors[v]);
  });
}

void ChangingGraph::reserve_numbers(std::size_t count) {
  if (count <= numbers()) return;
  if (count > kMaxVertices) throw InputError(kManyVertices);
  states_.resize(count);
  lists_.resize(count);
}

bool ChangingGraph::insert(Vertex u, Vertex v) {
  if (lists_[v].size() < lists_[u].size()) std::swap(u, v);
  if (is_edge(lists_[u].link(v), Side::kAfter)) return false;
  declare(u);
  declare(v);
  if (u == v) return false;
  lists_[u].make_room();
  lists_[v].make_room();
  lists_[u].insert(v);
  lists_[v].insert(u);
  return true;
}

void ChangingGraph::erase(Vertex u, Vertex v) {
  if (!is_edge(lists_[u].link(v), Side::kAfter)) return;
  touch(u);
  touch(v);
  lists_[u].erase(v);
  lists_[v].erase(u);
}

void ChangingGraph::drop_isolated() noexcept {
  for (const Vertex v : touched_) states_[v].exists.after = lists_[v].degree(Side::kAfter) != 0;
}

void ChangingGraph::describe(Change& change, std::size_t crowded_edges) const {
  for (const Side side : kSides) {
    std::vector<Edge>& edges = change.edges[side];
    edges.clear();
    for (auto* list : {&change.vertices, &change.alone, &change.crowded}) (*list)[side].clear();
    for (const Vertex u : touched_) {
      const auto changed = lists_[u].run(only_on(side));
      for (const Vertex v : changed) {
        if (u < v) edges.emplace_back(u, v);
      }
      if (changed.size() >= crowded_edges) change.crowded[side].push_back(u);
      const BySide<bool> exists = states_[u].exists;
      const auto is_alone = [&](Side on) { return lists_[u].degree(on) == 0 && exists[on]; };
      if (exists[side] && !exists[other(side)]) change.vertices[side].push_back(u);
      if (is_alone(side) && !is_alone(other(side))) change.alone[side].push_back(u);
    }
  }
}

void ChangingGraph::settle(Side side) noexcept {
  for (const Vertex v : touched_) {
    const bool exists = states_[v].exists[side];
    vertex_count_ += int{exists} - int{has_vertex(v)};
    end_count_ += lists_[v].degree(side) - lists_[v].degree(Side::kBefore);
    lists_[v].settle(side);
    states_[v] = {{exists, exists}, false};
  }
  touched_.clear();
}

Snapshot ChangingGraph::snapshot(const StopFlag& stop) const {
  std::vector<Vertex> vertices;
  for (Vertex v = 0; v < numbers(); ++v) {
    if (has_vertex(v)) vertices.push_back(v);
  }
  return {subgraph_on(vertices, stop), std::move(vertices)};
}

ChangingGraph ChangingGraph::renumbered(const std::vector<Vertex>& numbers,
                                        const StopFlag& stop) const {
  ChangingGraph copy(subgraph_on(numbers, stop), stop);
  for (Vertex v = 0; v < numbers.size(); ++v) copy.states_[v] = states_[numbers[v]];
  copy.vertex_count_ = vertex_count_;
  return copy;
}

Graph ChangingGraph::subgraph_on(const std::vector<Vertex>& numbers, const StopFlag& stop) const {
  Graph copy;
  Adjacency& neighbors = copy.neighbors;
  std::vector<Vertex> renumbered(lists_.size());
  for (Vertex i = 0; i < numbers.size(); ++i) {
    renumbered[numbers[i]] = i;
    neighbors.offsets.push_back(neighbors.offsets.back() + lists_[numbers[i]].size());
  }
  neighbors.targets.resize(neighbors.offsets.back());
  parallel_blocks(numbers.size(), kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (std::size_t i = begin; i < end; ++i) {
      Vertex* const first = neighbors.targets.data() + neighbors.offsets[i];
      Vertex* last = first;
      for (const Vertex v : lists_[numbers[i]].run(Link::kKept)) *last++ = renumbered[v];
      std::sort(first, last);
    }
  });
  return copy;
}

}  // namespace parmce
