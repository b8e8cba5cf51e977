// Pruning the changed edges of a crowded vertex v.
//
// Returns  every subproblem of v's changed edges that has a clique, and perhaps some empty ones.
// Idea     Pivoting, applied to edges. Let x < w both have a changed edge to v. A clique that the
//          edge (v, w) owns has a member that is not adjacent to x: otherwise x would extend it, or
//          the edge (v, x) would own it. So find the possible members that are non-neighbours of
//          the pivot x, and drop the edge (v, w) unless w is one of them or is adjacent to one.
//
// For example, let a batch insert a whole clique on the new vertices 1 to n. At v = 1, the pivot 2
// has no non-neighbours, so every edge but (1, 2) is dropped.
#include "dynamic/subproblem/crowded_vertex.hpp"

namespace parmce {
namespace {

constexpr int kPoorPivots = 4;  // A poor pivot saves less than it costs. Give up after this many.
// A pivot's budget, in list entries, is kFreeEntries plus 1 / kBudgetDivisor of what it would cost
// to find the common neighbours of every remaining edge.
constexpr std::size_t kBudgetDivisor = 4;
constexpr std::size_t kFreeEntries = 256;

using MemberRuns = std::initializer_list<std::span<const Vertex>>;

class EdgePruner {
 public:
  EdgePruner(Vertex v, Side side, const ChangingGraph& graph, VertexWords& table, Task& task)
      : list_(graph[v]),
        changed_(list_.run(only_on(side))),
        side_(side),
        graph_(graph),
        marks_(table.as<Vertex>()),
        task_(task) {}

  // Drops from `ends` vertices w whose edge (v, w) cannot own a clique. All the members of such a
  // clique, other than v, must be among `members`.
  void prune(std::vector<Vertex>& ends, MemberRuns members) {
    Vertex pivot = std::ranges::min(changed_);  // The least pivot can prune every other end.
    std::size_t left = cost_of(ends);
    for (int poor = 0; !ends.empty();) {
      task_.stop().check();
      const std::size_t budget = kFreeEntries + left / kBudgetDivisor;
      if (list_.size() > budget) return;
      const bool is_cheap = find_non_neighbors(pivot, members, budget);
      if (is_cheap) keep_near_non_neighbors(pivot, ends);
      const std::size_t before = std::exchange(left, cost_of(ends));
      const bool is_poor = before - left < kBudgetDivisor * list_.size();
      poor += is_poor;
      if (ends.size() <= 1 || poor == kPoorPivots) return;
      // Choose the next pivot to prune one remaining end, picked by a hash. After a poor pivot,
      // alternate between the two ways of choosing.
      const Vertex end = ends[scrambled(pivot + poor) % ends.size()];
      const bool by_degree = !is_cheap || (is_poor && poor % 2 == 1);
      pivot = by_degree ? highest_degree_up_to(end) : least_with_mark_of(end);
    }
  }

 private:
  std::size_t cost_of(const std::vector<Vertex>& ends) const {
    std::size_t entries = 0;
    for (const Vertex w : ends) entries += std::min(list_.size(), graph_[w].size());
    return entries;
  }

  // `end` survived because of the non-neighbour that it is marked with. A pivot with the same mark
  // is adjacent to that vertex, which therefore cannot save `end` again.
  Vertex least_with_mark_of(Vertex end) const {
    Vertex pivot = end;
    for (const Vertex x : changed_) {
      if (x < pivot && marks_[x] == marks_[end]) pivot = x;
    }
    return pivot;
  }

  Vertex highest_degree_up_to(Vertex end) const {
    const auto score = [&](Vertex x) { return std::pair(graph_[x].degree(side_), ~x); };
    Vertex pivot = end;
    for (const Vertex x : changed_) {
      if (x < end && score(x) > score(pivot)) pivot = x;
    }
    return pivot;
  }

  // Collects the members that are not adjacent to the pivot. Gives up and returns false if their
  // neighbour lists have more than `budget` entries in all.
  bool find_non_neighbors(Vertex pivot, MemberRuns members, std::size_t budget) {
    const NeighborList& pivot_list = graph_[pivot];
    const bool looks_up = pivot_list.size() > kEntriesPerLookup * list_.size();
    if (!looks_up) {
      for (const auto run : members) marks_.set(run, kNoVertex);
      mark_neighbors(pivot);
    }
    task_.charge(list_.size() / 2);
    non_neighbors_.clear();
    std::size_t cost = 0;
    for (const auto run : members) {
      for (const Vertex x : run) {
        const bool is_adjacent = looks_up ? is_edge(pivot_list.link(x), side_) : marks_[x] == pivot;
        if (is_adjacent || x == pivot) continue;
        cost += graph_[x].size();
        if (cost > budget) return false;
        non_neighbors_.push_back(x);
      }
    }
    task_.charge(cost / kEntriesPerStep);
    return true;
  }

  // Drops each end above the pivot that is neither one of its non-neighbours nor adjacent to one.
  // Leaves every changed neighbour of v marked with such a non-neighbour, or with kNoVertex.
  void keep_near_non_neighbors(Vertex pivot, std::vector<Vertex>& ends) {
    marks_.set(changed_, kNoVertex);
    for (const Vertex x : non_neighbors_) {
      marks_.set(x, x);
      mark_neighbors(x);
    }
    std::erase_if(ends, [&](Vertex w) { return w > pivot && marks_[w] == kNoVertex; });
  }

  void mark_neighbors(Vertex x) {
    for (const Link link : {Link::kKept, only_on(side_)}) marks_.set(graph_[x].run(link), x);
  }

  const NeighborList& list_;
  std::span<const Vertex> changed_;
  Side side_;
  const ChangingGraph& graph_;
  Cells<Vertex> marks_;
  Task& task_;
  std::vector<Vertex> non_neighbors_;
};

}  // namespace

std::vector<AskedEdge> prune_edges_of(Vertex v, Side side, SubproblemSet asked,
                                      const ChangingGraph& graph, VertexWords& table, Task& task) {
  const auto kept = graph[v].run(Link::kKept);
  const auto changed = graph[v].run(only_on(side));
  EdgePruner pruner(v, side, graph, table, task);
  std::vector<Vertex> holding;
  std::vector<Vertex> subsuming;
  if ((asked & kHolding) != 0) {
    std::ranges::copy_if(changed, std::back_inserter(holding), [&](Vertex w) { return w > v; });
    pruner.prune(holding, {kept, changed});
  }
  if ((asked & kSubsumed) != 0 && !kept.empty()) {
    subsuming.assign(changed.begin(), changed.end());
    pruner.prune(subsuming, {kept});
  }

  const auto left = table.as<SubproblemSet>();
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
