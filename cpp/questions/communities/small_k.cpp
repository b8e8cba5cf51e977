#include "questions/communities/small_k.hpp"

#include "base/memory/zeroed.hpp"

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

// Whether a lower neighbour u of v is adjacent to all of v's higher neighbours, which `edge_to`
// marks. Only the likeliest u is tried. The triangles with u then make every join that v's own
// triangles would, so v can be skipped. In a large clique, that skips nearly all the triangles.
bool is_covered(const RankedGraph& graph, Vertex v, const Zeroed<UnionFind::Id>& edge_to) {
  constexpr Vertex kFewNeighbors = 8;
  const Adjacency& higher = graph.higher;
  if (higher.degree(v) <= kFewNeighbors) return false;
  const Vertex likeliest =
      std::ranges::max((*graph.neighbors)[v], {}, [&](Vertex u) { return higher.degree(u); });
  return std::ranges::count_if(higher[likeliest], [&](Vertex w) { return edge_to[w] != 0; }) ==
         higher.degree(v);
}

}  // namespace

Communities joined_by_edges(const RankedGraph& graph, Vertex vertex_count, Scheduler& scheduler) {
  UnionFind sets(graph.size());
  for_each_root(graph, scheduler, [&](Vertex v, Task& /*task*/) {
    for (const Vertex u : graph.higher[v]) sets.join(u, v);
  });
  MemberCollector collector(vertex_count);
  for_each_root(graph, scheduler, [&](Vertex v, Task& /*task*/) {
    if (graph.neighbors->degree(v) != 0) collector.add(sets.find(v), graph.name(v));
  });
  return collector.finish(scheduler.stop());
}

// An edge's id is its index in `higher.targets`.
Communities joined_by_triangles(const RankedGraph& graph, Vertex vertex_count,
                                Scheduler& scheduler) {
  const Adjacency& higher = graph.higher;
  UnionFind sets(higher.targets.size());
  PerThread<Zeroed<UnionFind::Id>> tables;
  for_each_root(graph, scheduler, [&](Vertex v, Task& task) {
    // For each higher neighbour u of v, the id of the edge vu plus 1. Otherwise 0.
    auto& edge_to = tables.of(task.thread(), graph.size());
    const UnionFind::Id end = higher.offsets[v + 1];
    for (UnionFind::Id vu = higher.offsets[v]; vu < end; ++vu) edge_to[higher.targets[vu]] = vu + 1;
    for (UnionFind::Id vu = is_covered(graph, v, edge_to) ? end : higher.offsets[v]; vu < end;
         ++vu) {
      const Vertex u = higher.targets[vu];
      task.charge(higher.degree(u) / kEntriesPerStep);
      for (UnionFind::Id uw = higher.offsets[u]; uw < higher.offsets[u + 1]; ++uw) {
        const UnionFind::Id vw = edge_to[higher.targets[uw]];
        if (vw == 0) continue;
        sets.join(vu, uw);
        sets.join(vu, vw - 1);
      }
    }
    for (const Vertex u : higher[v]) edge_to[u] = 0;
  });
  // Skipping the root edge of each set drops the edges that are in no triangle. It loses no vertex
  // of any other set, since both ends of its root lie on other edges of a triangle.
  MemberCollector collector(vertex_count);
  for_each_root(graph, scheduler, [&](Vertex v, Task& /*task*/) {
    for (UnionFind::Id vu = higher.offsets[v]; vu < higher.offsets[v + 1]; ++vu) {
      const UnionFind::Id community = sets.find(vu);
      if (community == vu) continue;
      collector.add(community, graph.name(v));
      collector.add(community, graph.name(higher.targets[vu]));
    }
  });
  return collector.finish(scheduler.stop());
}

}  // namespace parmce
