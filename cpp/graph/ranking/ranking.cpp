#include "graph/ranking/ranking.hpp"

#include <algorithm>
#include <limits>

#include "base/threads/per_thread.hpp"
#include "graph/place_table.hpp"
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
KeptEntries orient(const Adjacency& neighbors, const Buffer<Score>& scores, const StopFlag& stop) {
  static constexpr Score kCap = std::numeric_limits<std::uint8_t>::max();
  const auto capped_scores = tabulate(neighbors.size(), [&](Vertex v) {
    return static_cast<std::uint8_t>(std::min(scores[v], kCap));
  });
  const Score* const score = scores.data();
  const std::uint8_t* const capped = capped_scores.data();
  const auto is_higher = [score, capped](Vertex v, Vertex u) {
    const Score own = score[v];
    return (own < kCap ? Score{capped[u]} : score[u]) + (u > v) > own;
  };
  constexpr Vertex kCachedScores = 1 << 20;
  if (neighbors.size() <= kCachedScores) return {neighbors, is_higher, stop};
  const auto prefetch_and_compare = [=, end = std::to_address(neighbors.targets.end())](
                                        Vertex v, const Vertex& u) {
    constexpr std::ptrdiff_t kAhead = 64;
    if (end - &u > kAhead) __builtin_prefetch(capped + (&u)[kAhead]);
    return is_higher(v, u);
  };
  return {neighbors, prefetch_and_compare, stop};
}

Buffer<Vertex> degrees(const Adjacency& neighbors) {
  return tabulate(neighbors.size(), [&](Vertex v) -> Vertex { return neighbors.degree(v); });
}

// Finds each triangle once, from its corner of lowest degree.
Buffer<std::uint64_t> triangles(const Adjacency& neighbors, const StopFlag& stop) {
  constexpr std::size_t kVerticesPerTask = 64;
  constexpr std::size_t kSpareCounters = 16;
  const Adjacency higher = orient(neighbors, degrees(neighbors), stop).lists();
  Buffer<std::uint64_t> total(neighbors.size(), 0);
  const auto add = [&](Vertex v, std::uint64_t count) {
    if (count != 0) __atomic_fetch_add(&total[v], count, __ATOMIC_RELAXED);
  };
  PerThread<PlaceTable> tables;
  parallel_blocks(total.size(), kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    PlaceTable& places = tables.local(neighbors.size());
    std::vector<Vertex> with_v_and;  // The triangles of each edge from v, by the place of its end.
    for (Vertex v = begin; v < end; ++v) {
      stop.check();
      const std::span<const Vertex> own = higher[v];
      places.assign(own);
      const auto place_of = places.finder();
      with_v_and.assign(own.size() + 1 + kSpareCounters, 0);
      std::uint64_t with_v = 0;
      for (std::size_t i = 0; i < own.size(); ++i) {
        Vertex with_u = 0;
        for (const Vertex w : higher[own[i]]) {
          const std::size_t place = place_of(w);
          // Misses take turns among spare counters, or each would wait for the last.
          const std::size_t spare = own.size() + 1 + w % kSpareCounters;
          ++with_v_and[place | (spare & -std::size_t{place == 0})];
          with_u += place != 0;
        }
        with_v_and[i + 1] += with_u;
        with_v += with_u;
      }
      places.erase(own);
      for (std::size_t i = 0; i < own.size(); ++i) add(own[i], with_v_and[i + 1]);
      add(v, with_v);
    }
  });
  return total;
}

}  // namespace

KeptEntries higher_neighbors(const Adjacency& neighbors, Ranking ranking, const StopFlag& stop) {
  if (ranking == Ranking::kTriangles) return orient(neighbors, triangles(neighbors, stop), stop);
  return orient(neighbors,
                ranking == Ranking::kDegree ? degrees(neighbors) : peeling_rounds(neighbors, stop),
                stop);
}

}  // namespace parmce
