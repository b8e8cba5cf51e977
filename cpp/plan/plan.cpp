#include "plan/plan.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <queue>

namespace parmce {
namespace {

// Errors of estimation even out over a shard's groups, so more groups balance better. But every
// shard computes all the groups, so a short search gets few. The spare groups let a long search
// with few shards have more.
constexpr double kFewestGroupsPerShard = 16;
constexpr double kMostGroupsPerShard = 64;
constexpr double kSpareGroups = 2048;
constexpr double kMostGroups = 1 << 16;
constexpr double kCostWorthAGroup = 400'000;  // About 1,000 times the cost of planning one.
// Wrong guesses at small branches even out over the shards, so only large ones are worth a walk.
constexpr double kGroupsWorthAWalk = 8;
// Halving makes few groups, and each step inherits the errors of the last, so it walks more
// branches.
constexpr Plan::Grain kHalving = {.groups = 12, .groups_worth_a_walk = 0.5};
constexpr std::size_t kPathsPerBranch = 2;
// Ends the splitting when the branches' estimates keep exceeding their parent's.
constexpr std::size_t kMostSplitsPerGroup = 4;

double total_cost(const std::vector<Group>& groups) {
  double total = 0;
  for (const Group& group : groups) total += group.cost;
  return total;
}

// Assigns each group in turn to the bin with the least load, and returns those of bin `wanted`.
std::vector<Group> assign(const std::vector<Group>& groups, std::size_t wanted, std::size_t bins) {
  using Bin = std::pair<double, std::size_t>;
  std::priority_queue<Bin, std::vector<Bin>, std::greater<>> lightest;
  for (std::size_t i = 0; i < std::min(bins, groups.size()); ++i) lightest.emplace(0, i);
  std::vector<Group> assigned;
  for (const Group& group : groups) {
    const auto [load, bin] = lightest.top();
    lightest.pop();
    lightest.emplace(load + group.cost, bin);
    if (bin == wanted) assigned.push_back(group);
  }
  return assigned;
}

}  // namespace

std::vector<Piece> PartWork::pieces() const {
  std::vector<Piece> pieces;
  for (const Group& group : *groups) {
    for (Vertex i = 0; i < group.roots; ++i) {
      pieces.push_back({group.first_root + i, group.node.matrix ? &group.node : nullptr});
    }
  }
  return pieces;
}

double PartWork::cost() const { return total_cost(*groups); }

PartWork Plan::work_of(const Part& part, const StopFlag& stop) {
  const std::lock_guard lock(mutex_);
  if (!root_nodes_) {
    root_costs_ = survey_root_costs(graph_, *tree_, stop);
    root_nodes_ = std::make_unique<RootNodes>(graph_);
  }
  const std::size_t common_steps =
      std::ranges::mismatch(part.halves, last_.halves).in1 - part.halves.begin();
  const bool same_shard = part.index == last_.index && part.count == last_.count;
  path_.resize(std::min(path_.size(), same_shard ? common_steps + 1 : 0));
  last_ = part;
  while (path_.size() <= part.halves.size()) {
    Groups groups = path_.empty() ? shard(part, stop)
                                  : assign(*path_.back(), part.halves[path_.size() - 1] - '0', 2);
    path_.push_back(std::make_shared<Groups>(refine(std::move(groups), kHalving, stop)));
  }
  return {path_.back()};
}

Plan::Groups Plan::shard(const Part& part, const StopFlag& stop) {
  if (graph_.size() == 0) return {};
  const double total = std::accumulate(root_costs_.begin(), root_costs_.end(), 0.0);
  Groups whole = {{0, graph_.size(), {}, total}};
  if (part.count == 1) return whole;
  const auto shards = static_cast<double>(part.count);
  const double groups = std::clamp(total / kCostWorthAGroup, kFewestGroupsPerShard * shards,
                                   kMostGroupsPerShard * shards + kSpareGroups);
  const Grain grain = {std::min(groups, kMostGroups), kGroupsWorthAWalk};
  return assign(refine(std::move(whole), grain, stop), part.index, part.count);
}

// Splits groups until none costs more than its share. Returns those that cannot be split, and then
// the others, costliest first. It returns a single group only if that cannot be split.
Plan::Groups Plan::refine(Groups groups, Grain grain, const StopFlag& stop) {
  double total = total_cost(groups);
  // Groups of equal cost stay in the order they came.
  std::multimap<double, Group, std::greater<>> open;
  for (Group& group : groups) open.emplace(group.cost, std::move(group));
  groups.clear();
  Word seed = 0;
  for (std::size_t splits = 0; !open.empty(); ++splits) {
    const bool alone = open.size() + groups.size() == 1;
    const double limit = total / grain.groups;
    const bool heavy = open.begin()->first > limit &&
                       splits < kMostSplitsPerGroup * static_cast<std::size_t>(grain.groups);
    if (!alone && !heavy) break;
    stop.check();
    Group group = std::move(open.extract(open.begin()).mapped());
    Groups smaller = group.roots > 1
                         ? split_range(group, limit)
                         : split_node(group, limit * grain.groups_worth_a_walk, seed, stop);
    if (smaller.empty()) {
      groups.push_back(std::move(group));
      continue;
    }
    total = std::max(total - group.cost, 0.0) + total_cost(smaller);
    for (Group& each : smaller) open.emplace(each.cost, std::move(each));
  }
  for (auto& [cost, group] : open) groups.push_back(std::move(group));
  return groups;
}

Plan::Groups Plan::split_range(const Group& range, double limit) const {
  // Ranges cost nothing to make and costly roots lie together, so cut them finer than the limit.
  constexpr double kRangesPerGroup = 8;
  const double range_limit = std::min(limit, range.cost) / kRangesPerGroup;
  Groups ranges;
  for (Vertex v = range.first_root; v < range.first_root + range.roots; ++v) {
    if (ranges.empty() || ranges.back().cost + root_costs_[v] > range_limit)
      ranges.push_back({v, 0, {}, 0});
    ++ranges.back().roots;
    ranges.back().cost += root_costs_[v];
  }
  return ranges;
}

// A group for each branch of the node, or nothing if it cannot be split.
Plan::Groups Plan::split_node(const Group& group, double walk_above, Word& seed,
                              const StopFlag& stop) {
  Node node = group.node.matrix ? group.node : root_nodes_->build(group.first_root);
  if (!node.matrix) return {};
  Groups branches;
  tree_->split(std::move(node), [&](Node branch, double share) {
    stop.check();
    double cost = std::max(share * group.cost, 1.0);
    if (cost > walk_above) cost = tree_->estimate_cost(branch, kPathsPerBranch, ++seed << 32);
    branches.push_back({group.first_root, 1, std::move(branch), cost});
  });
  return branches;
}

}  // namespace parmce
