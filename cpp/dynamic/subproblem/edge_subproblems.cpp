#include "dynamic/subproblem/edge_subproblems.hpp"

namespace parmce {
namespace {

// Of the scan that a good pivot would save, the hunt for one may cost the first fraction, and the
// lists of its strangers may be the second.
constexpr std::size_t kPivotSearchDivisor = 32;
constexpr std::size_t kNonNeighborsDivisor = 16;
constexpr int kMostPivots = 4;

}  // namespace

void EdgeSubproblems::solve(Edge edge, Side side, SubproblemSet asked, EdgeSolvers solvers,
                            bool ascending, Task& task) {
  around_.edge = edge;
  around_.side = side;
  for (std::size_t end = 0; end < 2; ++end) {
    if (graph_[around_.end(end)].run(Link::kKept).empty()) asked &= ~kSubsumedAt[end];
  }
  if (asked == 0) return;
  around_.asked = asked;
  intersect();
  choose_candidates(solvers, task);
  for (const SubproblemSet which : {kHolding, kSubsumedAt[0], kSubsumedAt[1]}) {
    // Once one of them needs the whole scan, the others have it for nothing.
    if ((around_.asked & which) != 0 && !prune_by_pivot(which)) break;
  }
  if (around_.asked != 0) {
    choose_columns(ascending);
    around_.outer = {outer_neighbors(0), outer_neighbors(1)};
    par_ttt_exclude_edges_.solve(around_, solvers, task);
  }
  task.charge(std::exchange(entries_, 0) / kEntriesPerStep);
}

void EdgeSubproblems::intersect() {
  const Side side = around_.side;
  const NeighborList& low = graph_[around_.edge.low];
  const NeighborList& high = graph_[around_.edge.high];
  const bool from_low = low.degree(side) <= high.degree(side);
  const NeighborList& shorter = from_low ? low : high;
  const NeighborList& longer = from_low ? high : low;
  const std::array links = {Link::kKept, only_on(side)};

  const auto to_longer = table().as<Link>();
  const std::size_t looking_up = kEntriesPerLookup * shorter.degree(side);
  if (looking_up < longer.degree(side)) {
    for (const Vertex v : shorter.runs().all) to_longer.set(v, longer.link(v));
  } else {
    to_longer.set(shorter.runs().all, Link::kAbsent);
    for (const Link link : links) to_longer.set(longer.run(link), link);
  }
  entries_ += 4 * kEntriesPerLookup + 2 * std::min(looking_up, longer.degree(side));

  std::vector<CommonNeighbor>& common = around_.common;
  common.resize(shorter.degree(side));
  CommonNeighbor* next = common.data();
  for (const Link link : links) {
    for (const Vertex v : shorter.run(link)) {
      const Link found = to_longer[v];
      *next = {v, {from_low ? link : found, from_low ? found : link}, 0};
      next += is_edge(found, side);
    }
  }
  common.resize(next - common.data());
  for (const CommonNeighbor& neighbor : common) graph_[neighbor.vertex].prefetch();
}

// Also drops the subproblems that have too few.
void EdgeSubproblems::choose_candidates(EdgeSolvers solvers, Task& task) {
  const auto [low, high] = around_.edge;
  std::size_t holding = 0;
  std::array<std::size_t, 2> subsumed{};
  for (auto& [v, links, candidate_in] : around_.common) {
    // A changed edge from one end to v is earlier than this one if v is less than the other end.
    const bool low_kept = links[0] == Link::kKept;
    const bool high_kept = links[1] == Link::kKept;
    const bool low_allows = low_kept | (v > high);
    const bool high_allows = high_kept | (v > low);
    candidate_in = (low_allows & high_allows) * kHolding |
                   (low_kept & high_allows) * kSubsumedAt[0] |
                   (high_kept & low_allows) * kSubsumedAt[1];
    holding += low_allows & high_allows;
    subsumed[0] += low_kept & high_allows;
    subsumed[1] += high_kept & low_allows;
  }
  SubproblemSet& asked = around_.asked;
  if ((asked & kHolding) != 0) {
    if (around_.common.empty()) solvers.holding->take({&low, 1}, {&high, 1}, task);
    if (holding == 0 || holding + 2 < solvers.holding->min_size()) asked &= ~kHolding;
  }
  for (std::size_t end = 0; end < 2; ++end) {
    if ((asked & kSubsumedAt[end]) == 0) continue;
    if (subsumed[end] == 0 || subsumed[end] + 1 < solvers.subsumed->min_size()) {
      asked &= ~kSubsumedAt[end];
    }
  }
}

void EdgeSubproblems::choose_columns(bool ascending) {
  std::vector<CommonNeighbor>& common = around_.common;
  const auto others = std::ranges::partition(
      common, [&](const auto& neighbor) { return (neighbor.candidate_in & around_.asked) != 0; });
  const std::span columns(common.begin(), others.begin());
  if (ascending) std::ranges::sort(columns, {}, &CommonNeighbor::vertex);
  around_.columns = columns.size();
  around_.column_entries = 0;
  for (const auto& column : columns) around_.column_entries += graph_[column.vertex].size();
}

// Hunts for a pivot that is adjacent to nearly every candidate. Each clique holds one of the
// strangers to it, so only those and their neighbours stay. It is a shortcut, and soon gives up.
// Returns whether it has spared most of the scan.
bool EdgeSubproblems::prune_by_pivot(SubproblemSet which) {
  const Side side = around_.side;
  const std::size_t end = which == kSubsumedAt[1] ? 1 : 0;
  candidates_.clear();
  excluded_.clear();
  std::size_t scan_cost = 0;
  for (const auto& [v, links, candidate_in] : around_.common) {
    if ((candidate_in & which) != 0) {
      candidates_.push_back(v);
      scan_cost += graph_[v].size();
    } else if (which == kHolding || links[end] == Link::kKept) {
      excluded_.push_back(v);
    }
  }
  if (scan_cost < 2 * kEntriesPerLookup * candidates_.size()) return false;
  const auto find_pivot_in = [&](std::span<const Vertex> vertices, Vertex below, Side on) {
    return find_pivot(vertices, below, on, scan_cost);
  };
  const NeighborList& list = graph_[around_.end(end)];
  const bool is_found =
      which == kHolding ? find_pivot_in(excluded_, kNoVertex, side)
                        : find_pivot_in(excluded_, kNoVertex, other(side)) ||
                              find_pivot_in(list.run(only_on(side)), around_.end(1 - end), side) ||
                              find_pivot_in(list.run(Link::kKept), kNoVertex, other(side));
  if (!is_found) return false;
  const std::size_t before = candidates_.size();
  for (int pivots = 1;; ++pivots) {
    if (non_neighbors_.empty()) {
      around_.asked &= ~which;
      return true;
    }
    scan_cost = keep_near_non_neighbors(which);
    if (pivots == kMostPivots) break;
    if (!find_pivot_in(excluded_, kNoVertex, which == kHolding ? side : other(side))) break;
  }
  return 2 * candidates_.size() < before;
}

// Returns the length of the lists of the candidates that are left.
std::size_t EdgeSubproblems::keep_near_non_neighbors(SubproblemSet which) {
  const auto stays = table_.as<bool>();
  stays.set(candidates_, false);
  stays.set(excluded_, false);
  stays.set(non_neighbors_, true);
  for (const Vertex v : non_neighbors_) stays.set(graph_[v].runs().all, true);
  for (CommonNeighbor& neighbor : around_.common) {
    if ((neighbor.candidate_in & which) != 0 && !stays[neighbor.vertex]) {
      neighbor.candidate_in &= ~which;
    }
  }
  const auto goes = [&](Vertex v) { return !stays[v]; };
  std::erase_if(candidates_, goes);
  std::erase_if(excluded_, goes);
  std::size_t entries = 0;
  for (const Vertex v : candidates_) entries += graph_[v].size();
  return entries;
}

// Among those of `vertices` that are less than `below`, by their edges on `side`. If there is one,
// it fills `strangers_`.
bool EdgeSubproblems::find_pivot(std::span<const Vertex> vertices, Vertex below, Side side,
                                 std::size_t scan_cost) {
  const std::size_t limit = entries_ + scan_cost / kPivotSearchDivisor;
  for (const Vertex v : vertices) {
    if (++entries_ > limit) break;
    if (v >= below) continue;
    const NeighborList& list = graph_[v];
    non_neighbors_.clear();
    std::size_t cost = 0;
    const bool is_good = std::ranges::all_of(candidates_, [&](Vertex candidate) {
      entries_ += kEntriesPerLookup;
      if (is_edge(list.link(candidate), side)) return true;
      non_neighbors_.push_back(candidate);
      return (cost += graph_[candidate].size()) <= scan_cost / kNonNeighborsDivisor;
    });
    if (is_good) return true;
  }
  return false;
}

// Of a hub, only those that are adjacent to a column.
Runs EdgeSubproblems::outer_neighbors(std::size_t end) {
  constexpr std::size_t kEntriesPerRow = 4;
  if ((around_.asked & kSubsumedAt[end]) == 0) return {};
  const NeighborList& list = graph_[around_.end(end)];
  if (kEntriesPerRow * list.size() <= kEntriesPerLookup * around_.column_entries) {
    return list.runs();
  }

  std::vector<Vertex>& found = outer_[end];
  found.clear();
  for (const CommonNeighbor& column : std::span(around_.common).first(around_.columns)) {
    for (const Vertex v : graph_[column.vertex].runs().all) {
      if (list.link(v) != Link::kAbsent) found.push_back(v);
    }
  }
  entries_ += kEntriesPerLookup * around_.column_entries;
  std::ranges::sort(found);
  found.erase(std::ranges::unique(found).begin(), found.end());
  const auto gather = [&](auto first, Link link) {
    return std::partition(first, found.end(), [&](Vertex v) { return list.link(v) == link; });
  };
  const auto kept_end = gather(found.begin(), Link::kKept);
  const auto old_end = gather(kept_end, Link::kDeleted);
  return {found, Vertex(kept_end - found.begin()), Vertex(old_end - found.begin())};
}

}  // namespace parmce
