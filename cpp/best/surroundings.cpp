#include "best/surroundings.hpp"

#include "graph/intersect.hpp"

namespace parmce {

std::vector<Vertex> Surroundings::joiners(std::span<const Vertex> clique) const {
  std::vector<Vertex> found;
  if (complement_) {
    std::vector<bool> is_blocked(neighbors_.size());
    for (const Vertex v : clique) {
      is_blocked[v] = true;
      for (const Vertex u : neighbors_[v]) is_blocked[u] = true;
    }
    for (Vertex v = 0; v < neighbors_.size(); ++v) {
      if (!is_blocked[v]) found.push_back(v);
    }
    return found;
  }
  const auto degree = [&](Vertex v) { return neighbors_.degree(v); };
  Clique members(clique.begin(), clique.end());
  std::ranges::sort(members);
  std::ranges::set_difference(neighbors_[std::ranges::min(clique, {}, degree)], members,
                              std::back_inserter(found));
  for (const Vertex v : clique) keep_common(found, neighbors_[v]);
  return found;
}

Clique Surroundings::extended(Clique clique) const {
  std::vector<Vertex> candidates = joiners(clique);
  if (complement_) {
    std::vector<bool> is_blocked(neighbors_.size());
    for (const Vertex v : candidates) {
      if (is_blocked[v]) continue;
      clique.push_back(v);
      for (const Vertex u : neighbors_[v]) is_blocked[u] = true;
    }
  } else {
    while (!candidates.empty()) {
      clique.push_back(candidates.back());
      keep_common(candidates, neighbors_[clique.back()]);
    }
  }
  std::ranges::sort(clique);
  return clique;
}

std::vector<std::pair<Vertex, Vertex>> Surroundings::swaps(const Clique& clique) const {
  // The members that a vertex is adjacent to: how many, and the XOR of their numbers. Where just
  // one member is in the vertex's way, the XOR tells which.
  struct Met {
    Vertex count = 0;
    Vertex members = 0;
  };
  std::vector<Met> met(neighbors_.size());
  Vertex all = 0;
  for (const Vertex v : clique) {
    all ^= v;
    for (const Vertex u : neighbors_[v]) met[u] = {met[u].count + 1, met[u].members ^ v};
  }
  std::vector<std::pair<Vertex, Vertex>> found;
  for (Vertex u = 0; u < met.size(); ++u) {
    if (met[u].count != (complement_ ? 1 : clique.size() - 1)) continue;
    const Vertex missed = complement_ ? met[u].members : met[u].members ^ all;
    if (missed != u) found.emplace_back(missed, u);
  }
  return found;
}

}  // namespace parmce
