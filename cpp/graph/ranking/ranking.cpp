#include "graph/ranking/ranking.hpp"

#include <algorithm>
#include <limits>

#include "base/memory/zeroed.hpp"
#include "base/threads/per_thread.hpp"
#include "graph/filter.hpp"
#include "graph/ranking/peeling.hpp"

namespace parmce {
namespace {

// The table of `score(v)` for all vertices.
template <class Score>
auto tabulate(Vertex count, const Score& score) {
  constexpr std::size_t kVerticesPerTask = 1 << 14;
  Buffer<decltype(score(0))> table;
  resize_on_huge_pages(table, count);
  parallel_blocks(count, kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    for (Vertex v = begin; v < end; ++v) table[v] = score(v);
  });
  return table;
}

// Every edge looks up a score at random. Scores capped to a byte stay in the cache of a far larger
// graph, and settle every comparison with a vertex that is below the cap.
template <class Score>
Adjacency orient(const Adjacency& neighbors, const Buffer<Score>& scores, const StopFlag& stop) {
  static constexpr Score kCap = std::numeric_limits<std::uint8_t>::max();
  const auto capped_scores = tabulate(neighbors.size(), [&](Vertex v) {
    return static_cast<std::uint8_t>(std::min(scores[v], kCap));
  });
  const Score* const score = scores.data();
  const auto is_higher = [score, capped = capped_scores.data()](Vertex v, Vertex u) {
    const Score own = score[v];
    return (own < kCap ? Score{capped[u]} : score[u]) + (u > v) > own;
  };
  return filter_entries(neighbors, is_higher, stop);
}

Buffer<Vertex> degrees(const Adjacency& neighbors) {
  return tabulate(neighbors.size(), [&](Vertex v) -> Vertex { return neighbors.degree(v); });
}

// Finds each triangle once, from its corner of lowest degree.
Buffer<std::uint64_t> triangles(const Adjacency& neighbors, const StopFlag& stop) {
  constexpr std::size_t kVerticesPerTask = 64;
  const Adjacency higher = orient(neighbors, degrees(neighbors), stop);
  Buffer<std::uint64_t> total(neighbors.size(), 0);
  const auto add = [&](Vertex v, std::uint64_t count) {
    if (count != 0) __atomic_fetch_add(&total[v], count, __ATOMIC_RELAXED);
  };
  PerThread<Zeroed<Vertex>> tallies;
  parallel_blocks(total.size(), kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    auto& tally = tallies.local(total.size());  // One more than the triangles with v, or 0.
    for (Vertex v = begin; v < end; ++v) {
      stop.check();
      std::uint64_t with_v = 0;
      for (const Vertex u : higher[v]) tally[u] = 1;
      for (const Vertex u : higher[v]) {
        Vertex with_u = 0;
        for (const Vertex w : higher[u]) {
          const Vertex closes = tally[w] != 0;
          tally[w] += closes;
          with_u += closes;
        }
        tally[u] += with_u;
        with_v += with_u;
      }
      for (const Vertex u : higher[v]) add(u, std::exchange(tally[u], 0) - 1);
      add(v, with_v);
    }
  });
  return total;
}

}  // namespace

Adjacency higher_neighbors(const Adjacency& neighbors, Ranking ranking, const StopFlag& stop) {
  if (ranking == Ranking::kTriangles) return orient(neighbors, triangles(neighbors, stop), stop);
  return orient(neighbors,
                ranking == Ranking::kDegree ? degrees(neighbors) : peeling_rounds(neighbors, stop),
                stop);
}

}  // namespace parmce
