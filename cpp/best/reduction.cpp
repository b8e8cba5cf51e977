#include "best/reduction.hpp"

#include <algorithm>

#include "best/crowns.hpp"

namespace parmce {
namespace {

// The rules cost up to the square of a vertex's degree, and seldom apply where that is high.
constexpr std::size_t kMostTestedDegree = 128;

}  // namespace

Reduction::Reduction(const Adjacency& conflicts, const VertexWeights& weights, const StopFlag& stop)
    : original_size_(conflicts.size()),
      lists_(original_size_),
      degrees_(original_size_),
      weights_(original_size_),
      is_removed_(original_size_),
      is_queued_(original_size_) {
  for (Vertex v = 0; v < original_size_; ++v) {
    stop.check();
    lists_[v].assign(conflicts[v].begin(), conflicts[v].end());
    degrees_[v] = conflicts.degree(v);
    weights_[v] = weights[v];
    enqueue(v);
  }
  for (Vertex v = 0; v < original_size_; ++v) {
    if (weights_[v] == 0) remove(v);
  }
  while (true) {
    while (!queue_.empty()) {
      for (const Vertex v : std::exchange(queue_, {})) {
        stop.check();
        is_queued_[v] = 0;
        if (is_removed_[v] == 0 && degrees_[v] <= kMostTestedDegree) reduce(v);
      }
    }
    renumber();
    const std::vector<Vertex> crowns = crown_vertices(left_conflicts_, left_weights_, stop);
    if (crowns.empty()) break;
    for (const Vertex v : crowns) take(left_[v]);
  }
  for (const Vertex v : left_) lists_[v] = std::vector<Vertex>();
}

void Reduction::take(Vertex v) {
  const std::vector<Vertex>& neighbors = live_neighbors(v);
  decide_later(v, kNoVertex);
  for (const Vertex u : neighbors) remove(u);
}

void Reduction::reduce(Vertex v) {
  const std::vector<Vertex>& neighbors = live_neighbors(v);
  Weight together = 0;
  Weight heaviest = 0;
  for (const Vertex u : neighbors) {
    together += weights_[u];
    heaviest = std::max(heaviest, weights_[u]);
  }
  if (together <= weights_[v]) {
    take(v);
  } else if (!dominate_or_transfer(v) && neighbors.size() == 2 && heaviest <= weights_[v]) {
    fold(v);
  }
}

bool Reduction::dominate_or_transfer(Vertex v) {
  const std::vector<Vertex>& neighbors = lists_[v];
  bool all_are_adjacent = true;
  bool removed_any = false;
  for (const Vertex u : neighbors) {
    const auto is_covered_by_u = [&](Vertex x) {
      return x == u || is_removed_[x] != 0 || are_adjacent(u, x);
    };
    const bool is_lighter = weights_[u] <= weights_[v];
    if (!is_lighter && !all_are_adjacent) continue;
    if (degrees_[u] < degrees_[v] || !std::ranges::all_of(neighbors, is_covered_by_u)) {
      all_are_adjacent = false;
    } else if (is_lighter) {
      remove(u);
      removed_any = true;
    }
  }
  if (removed_any || !all_are_adjacent) return removed_any;
  for (const Vertex u : neighbors) weights_[u] -= weights_[v];
  decide_later(v, kNoVertex);
  return true;
}

// The merged vertex gets the highest number, so appending it keeps the lists ascending.
void Reduction::fold(Vertex v) {
  const Vertex a = lists_[v][0];
  const Vertex b = lists_[v][1];
  const auto folded = static_cast<Vertex>(lists_.size());
  decide_later(v, folded);
  std::vector<Vertex> neighbors;
  std::ranges::set_union(live_neighbors(a), live_neighbors(b), std::back_inserter(neighbors));
  for (const Vertex end : {a, b}) {
    remove(end);
    lists_[end] = std::vector<Vertex>();
  }
  for (const Vertex u : neighbors) {
    if (lists_[u].size() > 2 * std::size_t{degrees_[u]}) live_neighbors(u);
    lists_[u].push_back(folded);
    ++degrees_[u];
  }
  degrees_.push_back(neighbors.size());
  lists_.push_back(std::move(neighbors));
  weights_.push_back(weights_[a] + weights_[b] - weights_[v]);
  is_removed_.push_back(0);
  is_queued_.push_back(0);
  enqueue(folded);
}

void Reduction::decide_later(Vertex v, Vertex folded_into) {
  steps_.push_back({v, folded_into});
  offset_ += weights_[v];
  remove(v);
}

void Reduction::remove(Vertex v) {
  is_removed_[v] = 1;
  for (const Vertex u : lists_[v]) {
    if (is_removed_[u] != 0) continue;
    --degrees_[u];
    enqueue(u);
  }
}

void Reduction::enqueue(Vertex v) {
  if (std::exchange(is_queued_[v], 1) == 0) queue_.push_back(v);
}

std::vector<Vertex>& Reduction::live_neighbors(Vertex v) {
  std::erase_if(lists_[v], [&](Vertex u) { return is_removed_[u] != 0; });
  return lists_[v];
}

bool Reduction::are_adjacent(Vertex u, Vertex v) const {
  if (lists_[u].size() > lists_[v].size()) std::swap(u, v);
  return std::ranges::binary_search(lists_[u], v);
}

void Reduction::renumber() {
  std::vector<Vertex> place(lists_.size());
  std::vector<Weight> weights;
  left_.clear();
  left_conflicts_ = {};
  for (Vertex v = 0; v < lists_.size(); ++v) {
    if (is_removed_[v] != 0) continue;
    place[v] = left_.size();
    left_.push_back(v);
    weights.push_back(weights_[v]);
  }
  for (const Vertex v : left_) {
    for (const Vertex u : live_neighbors(v)) left_conflicts_.targets.push_back(place[u]);
    left_conflicts_.offsets.push_back(left_conflicts_.targets.size());
  }
  left_weights_ = VertexWeights(std::move(weights));
}

Clique Reduction::lift(std::span<const Vertex> chosen) const {
  std::vector<char> is_in(lists_.size());
  for (const Vertex v : chosen) is_in[left_[v]] = 1;
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    const std::vector<Vertex>& neighbors = lists_[step->vertex];
    if (step->folded_into != kNoVertex && is_in[step->folded_into] != 0) {
      for (const Vertex u : neighbors) is_in[u] = 1;
    }
    is_in[step->vertex] =
        std::ranges::none_of(neighbors, [&](Vertex u) { return is_in[u] != 0; }) ? 1 : 0;
  }
  Clique members;
  for (Vertex v = 0; v < original_size_; ++v) {
    if (is_in[v] != 0) members.push_back(v);
  }
  return members;
}

}  // namespace parmce
