#include "questions/communities/small_k.hpp"

#include "graph/place_table.hpp"

namespace parmce {
namespace {

constexpr std::size_t kEntriesPerStep = 4;

// Calls visit(v, task) for each vertex, in parallel.
template <class Visit>
void for_each_root(const RankedGraph& graph, Scheduler& scheduler, const Visit& visit) {
  const auto solve = [&](std::size_t v, Task& task) {
    task.charge(graph.higher.degree(v));
    visit(static_cast<Vertex>(v), task);
  };
  scheduler.run(graph.size(), solve, Parallelism::kNested);
}

// Whether a lower neighbour u of v is adjacent to all of v's higher neighbours, which `places`
// has. Only the likeliest u is tried. The triangles with u then make every join that v's own
// triangles would, so v can be skipped. In a large clique, that skips nearly all the triangles.
bool is_covered(const RankedGraph& graph, Vertex v, const PlaceTable& places) {
  constexpr Vertex kFewNeighbors = 8;
  const Adjacency& higher = graph.higher;
  if (higher.degree(v) <= kFewNeighbors) return false;
  const auto higher_degree = [&](Vertex u) { return higher.degree(graph.place_of(u)); };
  const Vertex likeliest =
      graph.place_of(std::ranges::max(graph.neighbors_at(v), {}, higher_degree));
  const auto is_higher = [place_of = places.finder()](Vertex w) { return place_of(w) != 0; };
  return std::ranges::count_if(higher[likeliest], is_higher) == higher.degree(v);
}

}  // namespace

Communities joined_by_edges(const RankedGraph& graph, Vertex vertex_count, Scheduler& scheduler) {
  UnionFind sets(graph.size());
  for_each_root(graph, scheduler, [&](Vertex v, Task& /*task*/) {
    for (const Vertex u : graph.higher[v]) sets.join(u, v);
  });
  MemberCollector collector(vertex_count);
  for_each_root(graph, scheduler, [&](Vertex v, Task& /*task*/) {
    if (!graph.neighbors_at(v).empty()) collector.add(sets.find(v), graph.name_at(v));
  });
  return collector.finish(scheduler.stop());
}

// An edge's id is its index in `higher.targets`.
Communities joined_by_triangles(const RankedGraph& graph, Vertex vertex_count,
                                Scheduler& scheduler) {
  const Adjacency& higher = graph.higher;
  UnionFind sets(higher.targets.size());
  PerThread<PlaceTable> tables;
  for_each_root(graph, scheduler, [&](Vertex v, Task& task) {
    if (higher.degree(v) < 2) return;
    PlaceTable& places =
        tables.of(task.thread(), graph.size(), task.tuning().direct_table_vertices);
    places.assign(higher[v]);
    const auto place_of = places.finder();
    const Vertex* const targets = higher.targets.data();
    const UnionFind::Id first = higher.offsets[v];
    const UnionFind::Id end = higher.offsets[v + 1];
    for (UnionFind::Id vu = is_covered(graph, v, places) ? end : first; vu < end; ++vu) {
      const Vertex u = targets[vu];
      task.charge(higher.degree(u) / kEntriesPerStep);
      UnionFind::Id set = vu;
      for (UnionFind::Id uw = higher.offsets[u], last = higher.offsets[u + 1]; uw < last; ++uw) {
        const std::size_t place = place_of(targets[uw]);
        if (place == 0) continue;
        for (const UnionFind::Id edge : {uw, static_cast<UnionFind::Id>(first + place - 1)}) {
          if (sets.find(edge) == set) continue;
          sets.join(set, edge);
          set = sets.find(set);
        }
      }
    }
    places.erase(higher[v]);
  });
  // Skipping the root edge of each set drops the edges that are in no triangle. It loses no vertex
  // of any other set, since both ends of its root lie on other edges of a triangle.
  MemberCollector collector(vertex_count);
  for_each_root(graph, scheduler, [&](Vertex v, Task& /*task*/) {
    for (UnionFind::Id vu = higher.offsets[v]; vu < higher.offsets[v + 1]; ++vu) {
      const UnionFind::Id community = sets.find(vu);
      if (community == vu) continue;
      collector.add(community, graph.name_at(v));
      collector.add(community, graph.name_at(higher.targets[vu]));
    }
  });
  return collector.finish(scheduler.stop());
}

}  // namespace parmce
