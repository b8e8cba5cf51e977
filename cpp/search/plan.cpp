#include "search/plan.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "search/estimate.hpp"
#include "search/root_builder.hpp"

namespace parmce {
namespace {

// No group should hold more than one part in so many of the work. Every shard makes the whole plan,
// so a short search gets few groups, and a long one enough for thousands of cores.
constexpr double kFewestGroups = 256;
constexpr double kMostGroups = 16'384;
constexpr double kCostWorthAGroup = 400'000;  // Some thousand times what it costs to plan one.
// Ends the splitting when the branches' estimates keep exceeding their parent's.
constexpr double kMostSplitsPerGroup = 4;

}  // namespace

Plan::Plan(const RankedGraph& graph, const StopFlag& stop) {
  const std::vector<double> root_costs = estimate_root_costs(graph, stop);
  double total = std::accumulate(root_costs.begin(), root_costs.end(), 0.0);
  const auto wanted = [&] {
    return std::clamp(total / kCostWorthAGroup, kFewestGroups, kMostGroups);
  };
  const auto limit = [&] { return total / wanted(); };

  // Heaviest first, and equals in the order they came.
  std::multimap<double, Group, std::greater<>> open;
  for (Vertex v = 0; v < graph.size();) {
    Group run{v, 0, {}, 0};
    do {
      run.cost += root_costs[v++];
      ++run.roots;
    } while (v < graph.size() && run.cost + root_costs[v] < limit() / 4);
    open.emplace(run.cost, std::move(run));
  }

  RootBuilder builder(graph, Tuning());
  Word seed = 0;
  while (!open.empty() && open.begin()->first > limit() &&
         static_cast<double>(seed) < kMostSplitsPerGroup * wanted()) {
    stop.check();
    Group group = std::move(open.extract(open.begin()).mapped());
    Fork fork{group.node, {}};
    if (!fork.node.matrix && group.roots == 1)
      fork.node = root_node(graph, group.first_root, builder);
    if (fork.node.matrix) fork.branches = settle_and_choose_branches(fork.node);
    if (fork.branches.empty()) {
      groups_.push_back(std::move(group));
      continue;
    }
    double branches_cost = 0;
    for (std::size_t i = 0; i < fork.branches.size(); ++i) {
      stop.check();
      Group branch{group.first_root, 1, {}, 0};
      fork.make_branch(i, branch.node);
      branch.cost = estimate_cost(branch.node, ++seed << 32);
      branches_cost += branch.cost;
      open.emplace(branch.cost, std::move(branch));
    }
    total = std::max(total - group.cost, 0.0) + branches_cost;
  }
  for (auto& [cost, group] : open) groups_.push_back(std::move(group));
}

template <class Visit>
void Plan::for_each_group(Part part, const Visit& visit) const {
  for (std::size_t i = part.index; i < groups_.size(); i += part.count) visit(groups_[i]);
}

std::vector<Piece> Plan::pieces(Part part) const {
  std::vector<Piece> pieces;
  for_each_group(part, [&](const Group& group) {
    for (Vertex i = 0; i < group.roots; ++i) {
      pieces.push_back({group.first_root + i, group.node.matrix ? &group.node : nullptr});
    }
  });
  return pieces;
}

std::vector<double> Plan::costs(Part part) const {
  std::vector<double> costs;
  for_each_group(part, [&](const Group& group) {
    costs.insert(costs.end(), group.roots, group.cost / group.roots);
  });
  return costs;
}

}  // namespace parmce
