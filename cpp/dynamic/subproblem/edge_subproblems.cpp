// The search from one changed edge.
//
// Returns  the cliques that the edge owns, by the rule in edge_subproblems.hpp.
// Idea     The edge's three subproblems all draw their candidates from the common neighbours of its
//          ends, so they share one intersection and one scan of the candidates' lists. That scan is
//          the main cost of building them, and a good pivot can often spare most of it.
#include "dynamic/subproblem/edge_subproblems.hpp"

namespace parmce {
namespace {

// Limits on pruning, as fractions of the cost of scanning all the candidates' lists. The search for
// a pivot may cost 1/32 of that, and the lists of the pivot's non-neighbours 1/16.
constexpr std::size_t kPivotSearchDivisor = 32;
constexpr std::size_t kNonNeighborsDivisor = 16;
constexpr int kMostPivots = 4;
constexpr std::size_t kLeastHubDegree = 512;

}  // namespace

std::size_t EdgeSubproblems::solve(std::span<const AskedEdge> edges, Side side, EdgeSolvers solvers,
                                   const ScanSettings& scan, Task& task) {
  around_.side = side;
  around_.is_filtered = scan.filters;
  // A short task begins few edges, since a later task must begin again those that it leaves.
  constexpr std::int64_t kStepsPerEdge = 400;
  const std::size_t count = std::min<std::size_t>(
      edges.size(), std::clamp<std::int64_t>(task.steps() / kStepsPerEdge, 1, kEdgesAtOnce));
  std::array<SubproblemSet, kEdgesAtOnce> asked{};
  for (std::size_t i = 0; i < count; ++i) {
    const Edge edge = edges[i].edge;
    asked[i] = edges[i].asked;
    if (graph_[edge.low].run(Link::kKept).empty()) asked[i] &= ~kSubsumedAt[0];
    if (graph_[edge.high].run(Link::kKept).empty()) asked[i] &= ~kSubsumedAt[1];
    common_ahead_[i].clear();
    if (asked[i] != 0) intersect(edge, side, common_ahead_[i], task.tuning());
    for (const auto& neighbor : common_ahead_[i]) graph_.prefetch_header(neighbor.vertex);
  }

  std::size_t prefetched = 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (asked[i] == 0) continue;
    if (i != 0 && task.steps() < 0) return i;
    // Prefetch the lists up to those of the next edge that has any.
    while (prefetched < count && (prefetched <= i + 1 || common_ahead_[prefetched - 1].empty())) {
      for (const auto& neighbor : common_ahead_[prefetched++]) {
        graph_[neighbor.vertex].prefetch_first_lines();
      }
    }
    around_.edge = edges[i].edge;
    around_.asked = asked[i];
    std::swap(around_.common, common_ahead_[i]);
    // Lend the task a full allowance of steps. Otherwise an edge that starts near the end of a task
    // would be split into new tasks, however small it is.
    const std::int64_t lent = task.tuning().task_steps - task.steps();
    task.steps() += lent;
    solve_around(solvers, scan.order, task);
    task.charge(lent + std::exchange(entries_, 0) / kEntriesPerStep);
  }
  return count;
}

void EdgeSubproblems::solve_around(EdgeSolvers solvers, const ColumnOrder& order, Task& task) {
  choose_candidates(solvers, task);
  // A few columns cost less to scan than a pivot does to find. And once one subproblem needs the
  // scan, the others share it. So then only a hub's subproblem is worth pruning, for its many rows.
  const std::size_t hub_degree = kLeastHubDegree + kEntriesPerLookup * around_.common.size();
  bool may_spare_scan = around_.common.size() > kTableCandidates;
  if (may_spare_scan && (around_.asked & kHolding) != 0) may_spare_scan = prune_by_pivot(kHolding);
  for (std::size_t end = 0; end < 2; ++end) {
    if ((around_.asked & kSubsumedAt[end]) == 0) continue;
    if (may_spare_scan || graph_[around_.end(end)].size() > hub_degree) {
      may_spare_scan &= prune_by_pivot(kSubsumedAt[end]);
    }
  }
  if (around_.asked != 0) {
    choose_columns(order);
    around_.outer = {outer_neighbors(0), outer_neighbors(1)};
    par_ttt_exclude_edges_.solve(around_, solvers, task);
  }
}

// Finds the common neighbours of the edge's ends, on the side that has the edge.
void EdgeSubproblems::intersect(Edge edge, Side side, Buffer<CommonNeighbor>& common,
                                const Tuning& tuning) {
  const NeighborList& low = graph_[edge.low];
  const NeighborList& high = graph_[edge.high];
  const bool from_low = low.degree(side) <= high.degree(side);
  const NeighborList& shorter = from_low ? low : high;
  const NeighborList& longer = from_low ? high : low;
  const std::array links = {Link::kKept, only_on(side)};

  const std::size_t looking_up = kEntriesPerLookup * shorter.degree(side);
  entries_ += 4 * kEntriesPerLookup + 2 * std::min(looking_up, longer.degree(side));

  common.resize(shorter.size() + 1);
  CommonNeighbor* next = common.data();
  const auto add = [&](Vertex v, Link to_shorter, Link to_longer) {
    *next = {v, {from_low ? to_shorter : to_longer, from_low ? to_longer : to_shorter}, 0};
    next += int{is_edge(to_shorter, side)} & int{is_edge(to_longer, side)};
  };
  const auto cells = table().as<Link>();
  if (looking_up < longer.degree(side)) {
    for (const Link link : links) {
      longer.find_each(shorter.run(link), [&](Vertex v, Link found) { add(v, link, found); });
    }
  } else if (around_.is_filtered) {
    filter_.clear(shorter.size(), tuning);
    filter_.insert(shorter.runs().all);
    filtered_.resize(longer.size());
    const Runs likely = filter_.keep(longer.runs(), filtered_.data());
    for (const Link link : links) {
      shorter.find_each(likely.run(link), [&](Vertex v, Link found) { add(v, found, link); });
    }
  } else {
    cells.set(shorter.runs().all, Link::kAbsent);
    for (const Link link : links) cells.set(longer.run(link), link);
    for (const Link link : links) {
      for (const Vertex v : shorter.run(link)) add(v, link, cells[v]);
    }
  }
  common.resize(next - common.data());
}

// Decides in which subproblems each common neighbour is a candidate, and drops the subproblems that
// have too few candidates. An edge with no common neighbour is itself a maximal clique.
void EdgeSubproblems::choose_candidates(EdgeSolvers solvers, Task& task) {
  const auto [low, high] = around_.edge;
  std::size_t holding = 0;
  std::array<std::size_t, 2> subsumed{};
  for (auto& [v, links, candidate_in] : around_.common) {
    // An end allows v unless their edge is a changed edge that comes before this one, which it does
    // if v is less than the other end. A subsumed clique holds only kept edges.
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

void EdgeSubproblems::choose_columns(const ColumnOrder& order) {
  Buffer<CommonNeighbor>& common = around_.common;
  const auto others = std::ranges::partition(
      common, [&](const auto& neighbor) { return (neighbor.candidate_in & around_.asked) != 0; });
  const std::span columns(common.begin(), others.begin());
  if (order.is_wanted) order.sort(columns);
  around_.columns = columns.size();
  around_.column_entries = 0;
  for (const auto& column : columns) around_.column_entries += graph_[column.vertex].size();
}

// Looks briefly for a pivot that is adjacent to nearly every candidate. Each clique must hold a
// candidate that is not adjacent to the pivot, so only those non-neighbours and their neighbours
// stay candidates. Returns whether that removed more than half of the candidates.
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

// Drops the vertices that are neither in `non_neighbors_` nor adjacent to one of those. Returns the
// total length of the remaining candidates' lists.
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

// Looks among the `vertices` less than `below` for a pivot whose non-neighbours on `side` are cheap
// to scan. If it finds one, it returns true and leaves those candidates in `non_neighbors_`.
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

// The neighbours of one end, which may extend or subsume a clique there. For a hub, returns only
// those that are adjacent to a column, since no other can affect the result.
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
    list.find_each(graph_[column.vertex].runs().all, [&](Vertex v, Link link) {
      if (link != Link::kAbsent) found.push_back(v);
    });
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
