#include "best/sparse_search.hpp"

namespace parmce {

SparseSearch::SparseSearch(const Adjacency& conflicts, const VertexWeights& weights)
    : conflicts_(conflicts), is_member_(conflicts.size()), random_(conflicts.size()) {
  for (Vertex v = 0; v < conflicts.size(); ++v) weights_.push_back(weights.coarse(v));
  gain_ = weights_;
}

Clique SparseSearch::advance(std::span<const Vertex> component, const StopFlag& stop) {
  for (std::size_t moves = 0; moves < component.size() && !stop.requested(); ++moves) {
    const Vertex v = component[random_() % component.size()];
    // A vertex that drives out several of its own weight is seldom made up for.
    if (is_member_[v] == 0 && gain_[v] >= -weights_[v]) move(v);
  }
  Clique members;
  for (const Vertex v : component) {
    if (is_member_[v] != 0) members.push_back(v);
  }
  return members;
}

void SparseSearch::move(Vertex forced) {
  const std::int64_t before = weight_;
  flipped_.clear();
  insert(forced);
  for (std::size_t i = 0; i < flipped_.size(); ++i) {
    if (is_member_[flipped_[i]] != 0) continue;
    for (const Vertex u : conflicts_[flipped_[i]]) {
      if (is_member_[u] == 0 && gain_[u] > 0) insert(u);
    }
  }
  if (weight_ >= before) return;
  for (const Vertex v : flipped_) flip(v);
}

void SparseSearch::insert(Vertex v) {
  for (const Vertex u : conflicts_[v]) {
    if (is_member_[u] != 0) flip(flipped_.emplace_back(u));
  }
  flip(flipped_.emplace_back(v));
}

void SparseSearch::flip(Vertex v) {
  const std::int64_t change = (is_member_[v] ^= 1) != 0 ? weights_[v] : -weights_[v];
  weight_ += change;
  for (const Vertex u : conflicts_[v]) gain_[u] -= change;
}

}  // namespace parmce
