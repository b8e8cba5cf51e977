#include "search/top/coarse_scoring.hpp"

#include "base/errors.hpp"
#include "base/threads/parallel.hpp"
#include "graph/kept_entries.hpp"
#include "graph/ranking/ranking.hpp"

namespace parmce {

CoarseScoring::CoarseScoring(const Scoring& exact, std::size_t most_members, const StopFlag& stop)
    : exact(exact), most_members(most_members) {
  if (!exact.is_by_edges()) {
    while (exact.vertices().from_coarse(1) >> shift_ > 1) ++shift_;
    most_ = rounded_up(exact.vertices().most());
    return;
  }
  const std::size_t entries =
      std::min(exact.neighbors().targets.size(), most_members * most_members);
  const Weight edges = entries / 2 + 1;
  if (edges >= kEdgeScoreLimit) throw Error("the graph is too dense to bound edge weights");
  while (exact.edges().most > (kEdgeScoreLimit / edges) << shift_) ++shift_;
  most_ = rounded_up(exact.edges().most);
  weigh_higher_neighbors(stop);
}

void CoarseScoring::weigh_higher_neighbors(const StopFlag& stop) {
  constexpr std::size_t kVerticesPerTask = 1 << 12;
  const Adjacency& neighbors = exact.neighbors();
  higher = higher_neighbors(neighbors, Ranking::kDegree, stop).lists();
  higher_weights.resize(higher.targets.size());
  parallel_blocks(higher.size(), kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (Vertex v = begin; v < end; ++v) {
      EdgeIndex entry = neighbors.offsets[v];
      for (EdgeIndex kept = higher.offsets[v]; kept != higher.offsets[v + 1]; ++entry) {
        higher_weights[kept] = static_cast<std::int32_t>(rounded_up(exact.edges()[entry]));
        kept += neighbors.targets[entry] == higher.targets[kept];
      }
    }
  });
}

}  // namespace parmce
