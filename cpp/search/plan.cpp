#include "search/plan.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <queue>

namespace parmce {
namespace {

// Errors of estimation even out over a shard's groups. But every shard makes all the groups, so a
// short search gets few.
constexpr double kFewestGroupsPerShard = 4;
constexpr double kMostGroupsPerShard = 256;
constexpr double kCostWorthAGroup = 1e6;  // Some thousand times what it costs to plan one.
// These bound the time that a plan takes: the first for any number of shards, the second for few.
constexpr double kMostGroups = 1 << 16;
constexpr double kMostGroupsForFewShards = 2048;
constexpr double kGroupsToHalve = 8;
// Ends the splitting when the branches' estimates keep exceeding their parent's.
constexpr std::size_t kMostSplitsPerGroup = 4;

double total_cost(const std::vector<Group>& groups) {
  double total = 0;
  for (const Group& group : groups) total += group.cost;
  return total;
}

// Gives each group in turn to the hand that holds least, and returns one of the hands.
std::vector<Group> deal(const std::vector<Group>& groups, std::size_t wanted, std::size_t hands) {
  using Hand = std::pair<double, std::size_t>;
  std::priority_queue<Hand, std::vector<Hand>, std::greater<>> lightest;
  for (std::size_t i = 0; i < std::min(hands, groups.size()); ++i) lightest.emplace(0, i);
  std::vector<Group> dealt;
  for (const Group& group : groups) {
    const auto [held, hand] = lightest.top();
    lightest.pop();
    lightest.emplace(held + group.cost, hand);
    if (hand == wanted) dealt.push_back(group);
  }
  return dealt;
}

}  // namespace

std::vector<Piece> Share::pieces() const {
  std::vector<Piece> pieces;
  for (const Group& group : *groups) {
    for (Vertex i = 0; i < group.roots; ++i) {
      pieces.push_back({group.first_root + i, group.node.matrix ? &group.node : nullptr});
    }
  }
  return pieces;
}

std::vector<double> Share::costs() const {
  std::vector<double> costs;
  for (const Group& group : *groups) {
    for (Vertex i = 0; i < group.roots; ++i) {
      costs.push_back(group.node.matrix ? group.cost : root_costs[group.first_root + i]);
    }
  }
  return costs;
}

double Share::cost() const { return total_cost(*groups); }

Share Plan::share(const Part& part, const StopFlag& stop) {
  const std::lock_guard lock(mutex_);
  if (!root_nodes_) {
    root_costs_ = survey_root_costs(graph_, stop);
    root_nodes_ = std::make_unique<RootNodes>(graph_);
  }
  const std::size_t common_steps =
      std::ranges::mismatch(part.halves, last_.halves).in1 - part.halves.begin();
  const bool same_shard = part.index == last_.index && part.count == last_.count;
  trail_.resize(std::min(trail_.size(), same_shard ? common_steps + 1 : 0));
  last_ = part;
  while (trail_.size() <= part.halves.size()) {
    Groups groups = trail_.empty() ? shard(part, stop)
                                   : deal(*trail_.back(), part.halves[trail_.size() - 1] - '0', 2);
    trail_.push_back(std::make_shared<Groups>(refine(std::move(groups), kGroupsToHalve, stop)));
  }
  return {trail_.back(), root_costs_};
}

Plan::Groups Plan::shard(const Part& part, const StopFlag& stop) {
  if (graph_.size() == 0) return {};
  const double total = std::accumulate(root_costs_.begin(), root_costs_.end(), 0.0);
  const auto shards = static_cast<double>(part.count);
  const double worth =
      std::min({total / kCostWorthAGroup, kMostGroupsPerShard * shards, kMostGroupsForFewShards});
  const double wanted = std::min(std::max(worth, kFewestGroupsPerShard * shards), kMostGroups);
  return deal(refine({{0, graph_.size(), {}, total}}, wanted, stop), part.index, part.count);
}

// Splits until no group holds more than one part in `wanted` of the work. Returns the heaviest
// first, and a single group only if it cannot be split.
Plan::Groups Plan::refine(Groups groups, double wanted, const StopFlag& stop) {
  double total = total_cost(groups);
  std::multimap<double, Group, std::greater<>> open;  // Equals stay in the order they came.
  for (Group& group : groups) open.emplace(group.cost, std::move(group));
  groups.clear();
  Word seed = 0;
  for (std::size_t splits = 0; !open.empty(); ++splits) {
    const bool alone = open.size() + groups.size() == 1;
    const bool heavy = open.begin()->first > total / wanted &&
                       splits < kMostSplitsPerGroup * static_cast<std::size_t>(wanted);
    if (!alone && !heavy) break;
    Group group = std::move(open.extract(open.begin()).mapped());
    Groups smaller = split(group, total / wanted, seed, stop);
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

// A run of roots into shorter runs, and a node into its branches. Nothing if that cannot be done.
Plan::Groups Plan::split(const Group& group, double limit, Word& seed, const StopFlag& stop) {
  stop.check();
  Groups smaller;
  if (group.roots > 1) {
    // Short runs cost nothing to make, and a graph's heavy roots are often neighbours.
    const double run_limit = std::min(limit, group.cost) / 16;
    for (Vertex v = group.first_root; v < group.first_root + group.roots; ++v) {
      if (smaller.empty() || smaller.back().cost + root_costs_[v] > run_limit) {
        smaller.push_back({v, 0, {}, 0});
      }
      ++smaller.back().roots;
      smaller.back().cost += root_costs_[v];
    }
    return smaller;
  }
  Fork fork{group.node.matrix ? group.node : root_nodes_->build(group.first_root), {}};
  if (fork.node.matrix) fork.branches = settle_and_choose_branches(fork.node);
  for (std::size_t i = 0; i < fork.branches.size(); ++i) {
    stop.check();
    Group branch{group.first_root, 1, {}, 0};
    fork.make_branch(i, branch.node);
    branch.cost = estimate_cost(branch.node, ++seed << 32);
    smaller.push_back(std::move(branch));
  }
  return smaller;
}

}  // namespace parmce
