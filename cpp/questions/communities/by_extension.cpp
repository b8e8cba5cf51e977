#include "questions/communities/by_extension.hpp"

namespace parmce {

// Each w is met in the list of its first neighbour, and k - 2 others must follow that one. So the
// longest lists are never read.
bool ByExtension::join_neighbor(const Seeker& seeker) {
  Thread& own = threads_.local(neighbors_.size());
  own.tried.clear();
  for (const Vertex v : seeker.members) own.tried.set(v);
  std::span<Vertex> contested = seeker.contested;
  std::ranges::sort(contested, {}, [&](Vertex v) { return neighbors_.degree(v); });
  for (; contested.size() + 1 >= k_; contested = contested.subspan(1)) {
    for (const Vertex w : neighbors_[contested.front()]) {
      if (!seeker.owners.is_held_outside(w, seeker.own_class) || own.tried.has(w)) continue;
      own.tried.set(w);
      if (!has_enough_neighbors(w, contested, own.clique)) continue;
      stop_.check();
      extend(own.clique);
      if (seeker.classes.join(seeker.cluster, index_.cluster_of(own.clique, own.members))) {
        return true;
      }
    }
  }
  return false;
}

// If so, `clique` is w and those neighbours. The first of `others` is one.
bool ByExtension::has_enough_neighbors(Vertex w, std::span<const Vertex> others,
                                       std::vector<Vertex>& clique) const {
  std::size_t spare = others.size() + 1 - k_;
  clique.clear();
  clique.push_back(w);
  clique.push_back(others.front());
  for (const Vertex v : others.subspan(1)) {
    if (is_edge_(v, w)) {
      clique.push_back(v);
    } else if (spare-- == 0) {
      return false;
    }
  }
  return true;
}

// The members after the first come by rising degree, so a stranger is soon found out.
void ByExtension::extend(std::vector<Vertex>& clique) const {
  if (neighbors_.degree(clique[0]) > neighbors_.degree(clique[1])) std::swap(clique[0], clique[1]);
  for (const Vertex u : neighbors_[clique[0]]) {
    const auto is_adjacent = [&](Vertex v) { return is_edge_(v, u); };
    if (std::all_of(clique.begin() + 1, clique.end(), is_adjacent)) clique.push_back(u);
  }
}

}  // namespace parmce
