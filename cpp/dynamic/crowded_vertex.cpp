// The sieve is a pivot. Let x < w both have a changed edge to v. A clique that belongs to the edge
// from v to w has a member that is not adjacent to x, or else x would join it or subsume it, and an
// earlier edge would own it. So w is such a stranger to x, or is adjacent to one.
#include "dynamic/crowded_vertex.hpp"

namespace parmce {
namespace {

constexpr int kPoorPivots = 3;  // Each takes less than a quarter off; after so many, give up.
// A pivot may cost this fraction of intersecting the lists of the ends that are left, and a little.
constexpr std::size_t kSieveDivisor = 8;
constexpr std::size_t kFreeEntries = 256;

class Sieve {
 public:
  Sieve(Vertex v, Side side, const ChangingGraph& graph, VertexWords& table, Task& task)
      : list_(graph[v]), side_(side), graph_(graph), marked_(table.as<bool>()), task_(task) {}

  // Drops the far ends that no clique can belong to, if its other members are among `members`.
  void sift(std::vector<Vertex>& ends, std::initializer_list<std::span<const Vertex>> members) {
    const std::size_t few = task_.tuning().crowded_edges / kSieveDivisor;
    for (int attempt = 0, poor = 0; poor < kPoorPivots && ends.size() > few; ++attempt) {
      task_.stop().check();
      const std::size_t before = ends.size();
      std::size_t saved = 0;
      for (const Vertex w : ends) saved += std::min(list_.size(), graph_[w].size());
      const std::size_t budget = kFreeEntries + saved / kSieveDivisor;
      if (list_.size() > budget) return;
      sift_by(choose_pivot(attempt, ends), ends, members, budget);
      poor += 4 * ends.size() > 3 * before;
    }
  }

 private:
  // First the least, which precedes every end. Then, of those that precede half, the best connected
  // and an arbitrary one in turn.
  Vertex choose_pivot(int attempt, std::vector<Vertex>& ends) const {
    const auto changed = list_.run(only_on(side_));
    Vertex pivot = std::ranges::min(changed);
    if (attempt == 0) return pivot;
    const auto median = ends.begin() + ends.size() / 2;
    std::ranges::nth_element(ends, median);
    const auto score = [&](Vertex x) -> std::size_t {
      return attempt % 2 == 1 ? graph_[x].degree(side_) : scrambled(x * (attempt + 1));
    };
    for (const Vertex x : changed) {
      if (x < *median && score(x) > score(pivot)) pivot = x;
    }
    return pivot;
  }

  void sift_by(Vertex pivot, std::vector<Vertex>& ends,
               std::initializer_list<std::span<const Vertex>> members, std::size_t budget) {
    const NeighborList& pivot_list = graph_[pivot];
    const bool looks_up = pivot_list.size() > kEntriesPerLookup * list_.size();
    if (!looks_up) {
      for (const auto run : members) marked_.set(run, false);
      mark_neighbors(pivot);
    }
    task_.charge(list_.size() / 2);
    strangers_.clear();
    std::size_t cost = 0;
    for (const auto run : members) {
      for (const Vertex x : run) {
        if (x == pivot || (looks_up ? is_edge(pivot_list.link(x), side_) : marked_[x]))
          continue;
        if ((cost += graph_[x].size()) > budget) return;
        strangers_.push_back(x);
      }
    }
    task_.charge(cost / kEntriesPerStep);
    marked_.set(ends, false);
    marked_.set(strangers_, true);
    for (const Vertex x : strangers_) mark_neighbors(x);
    std::erase_if(ends, [&](Vertex w) { return w > pivot && !marked_[w]; });
  }

  void mark_neighbors(Vertex x) {
    for (const Link link : {Link::kKept, only_on(side_)}) marked_.set(graph_[x].run(link), true);
  }

  const NeighborList& list_;
  Side side_;
  const ChangingGraph& graph_;
  Cells<bool> marked_;
  Task& task_;
  std::vector<Vertex> strangers_;
};

}  // namespace

std::vector<AskedEdge> sift_edges_of(Vertex v, Side side, Asked asked, const ChangingGraph& graph,
                                     VertexWords& table, Task& task) {
  const auto kept = graph[v].run(Link::kKept);
  const auto changed = graph[v].run(only_on(side));
  Sieve sieve(v, side, graph, table, task);
  std::vector<Vertex> holding;
  std::vector<Vertex> subsuming;
  if ((asked & kHolding) != 0) {
    std::ranges::copy_if(changed, std::back_inserter(holding), [&](Vertex w) { return w > v; });
    sieve.sift(holding, {kept, changed});
  }
  if ((asked & kSubsumed) != 0 && !kept.empty()) {
    subsuming.assign(changed.begin(), changed.end());
    sieve.sift(subsuming, {kept});
  }

  const auto left = table.as<Asked>();
  left.set(changed, 0);
  left.set(holding, kHolding);
  for (const Vertex w : subsuming) left.set(w, left[w] | kSubsumedAt[v < w ? 0 : 1]);
  std::vector<AskedEdge> edges;
  for (const Vertex w : changed) {
    if (left[w] != 0) edges.push_back({{v, w}, left[w]});
  }
  task.charge(changed.size() / 2);
  return edges;
}

}  // namespace parmce
