#include "dynamic/changing_graph.hpp"

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "graph/limits.hpp"

namespace parmce {
namespace {

constexpr std::size_t kVerticesPerTask = 1024;

}  // namespace

ChangingGraph::ChangingGraph(const Graph& graph, const StopFlag& stop)
    : states_(graph.vertex_count(), State::kUntouched) {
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
  states_.resize(count, State::kUnused);
  lists_.resize(count);
}

void ChangingGraph::declare(Vertex v) {
  if (states_[v] == State::kBorn || states_[v] == State::kTouched) return;
  touched_.push_back(v);
  states_[v] = states_[v] == State::kUnused ? State::kBorn : State::kTouched;
}

bool ChangingGraph::insert(Vertex u, Vertex v) {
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
  declare(u);
  declare(v);
  lists_[u].erase(v);
  lists_[v].erase(u);
}

Change ChangingGraph::change() const {
  Change change;
  for (const Vertex u : touched_) {
    const NeighborList& list = lists_[u];
    for (const Vertex v : list.run(Link::kDeleted)) {
      if (u < v) change.deleted.emplace_back(u, v);
    }
    for (const Vertex v : list.run(Link::kInserted)) {
      if (u < v) change.inserted.emplace_back(u, v);
    }
    const bool born = states_[u] == State::kBorn;
    const bool was_alone = !born && list.degree(Side::kBefore) == 0;
    const bool is_alone = list.degree(Side::kAfter) == 0;
    if (born) change.born.push_back(u);
    if (was_alone != is_alone) (is_alone ? change.alone_after : change.alone_before).push_back(u);
  }
  return change;
}

void ChangingGraph::settle(Side side) noexcept {
  for (const Vertex v : touched_) {
    lists_[v].settle(side);
    const bool unborn = side == Side::kBefore && states_[v] == State::kBorn;
    states_[v] = unborn ? State::kUnused : State::kUntouched;
  }
  touched_.clear();
}

void ChangingGraph::undo(const Change& last) {
  try {
    for (const Edge edge : last.inserted) erase(edge.low, edge.high);
    for (const Edge edge : last.deleted) insert(edge.low, edge.high);
  } catch (...) {
    discard();
    throw;
  }
  commit();
  for (const Vertex v : last.born) states_[v] = State::kUnused;
}

Snapshot ChangingGraph::snapshot(const StopFlag& stop) const {
  Snapshot copy;
  Adjacency& neighbors = copy.graph.neighbors;
  std::vector<Vertex> renumbered(numbers());
  for (Vertex v = 0; v < numbers(); ++v) {
    if (states_[v] == State::kUnused) continue;
    renumbered[v] = copy.vertices.size();
    copy.vertices.push_back(v);
    neighbors.offsets.push_back(neighbors.offsets.back() + lists_[v].degree(Side::kBefore));
  }
  neighbors.targets.resize(neighbors.offsets.back());
  parallel_blocks(copy.vertices.size(), kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (std::size_t i = begin; i < end; ++i) {
      Vertex* const first = neighbors.targets.data() + neighbors.offsets[i];
      Vertex* last = first;
      for (const Vertex v : lists_[copy.vertices[i]].run(Link::kKept)) *last++ = renumbered[v];
      std::sort(first, last);
    }
  });
  return copy;
}

std::pair<std::size_t, EdgeIndex> ChangingGraph::vertices_and_edges() const {
  EdgeIndex ends = 0;
  for (const NeighborList& list : lists_) ends += list.degree(Side::kBefore);
  return {states_.size() - std::ranges::count(states_, State::kUnused), ends / 2};
}

}  // namespace parmce
