#include "graph/scoring.hpp"

#include <iterator>
#include <stdexcept>

namespace parmce {

Scoring::Scoring(std::shared_ptr<const Graph> graph) : graph_(std::move(graph)) {
  const std::optional<EdgeWeights>& weights = graph_->edge_weights;
  if (!weights) throw std::invalid_argument("the graph has no edge weights");
  edges_ = &*weights;
}

Weight Scoring::of_edge(Vertex u, Vertex v) const {
  if (graph_->neighbors.degree(u) > graph_->neighbors.degree(v)) std::swap(u, v);
  const std::span<const Vertex> list = graph_->neighbors[u];
  return (*edges_)[&*std::ranges::lower_bound(list, v) - graph_->neighbors.targets.data()];
}

Weight Scorer::operator()(std::span<const Vertex> clique) {
  if (!scoring_.is_by_edges()) return scoring_.vertices().sum(clique);
  members_.clear();
  std::ranges::set_intersection(last_, clique, std::back_inserter(members_));
  const std::size_t common = members_.size();
  // With more to drop than to keep, it is quicker to start again.
  if (2 * common <= last_.size()) {
    members_.clear();
    last_score_ = add_members(clique);
  } else {
    dropped_.clear();
    added_.clear();
    std::ranges::set_difference(last_, members_, std::back_inserter(dropped_));
    std::ranges::set_difference(clique, members_, std::back_inserter(added_));
    last_score_ -= add_members(dropped_);
    members_.resize(common);
    last_score_ += add_members(added_);
  }
  last_.assign(clique.begin(), clique.end());
  return last_score_;
}

// Appends them to `members_`, and returns the weight of the edges that this adds.
Weight Scorer::add_members(std::span<const Vertex> members) {
  constexpr int kCacheBits = 12;
  constexpr Word kMultiplier = 0x9e3779b97f4a7c15;
  cache_.resize(std::size_t{1} << kCacheBits);
  Weight total = 0;
  for (const Vertex v : members) {
    for (const Vertex u : members_) {
      const Word ends = Word{std::min(u, v)} << 32 | std::max(u, v);
      CachedEdge& edge = cache_[ends * kMultiplier >> (64 - kCacheBits)];
      if (edge.ends != ends) edge = {scoring_.of_edge(u, v), ends};
      total += edge.weight;
    }
    members_.push_back(v);
  }
  return total;
}

}  // namespace parmce
