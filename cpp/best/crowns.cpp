// Each vertex has two copies: a giver, which gives up to its weight to its neighbours, and a taker,
// which takes up to its weight. That flow solves the linear relaxation (Nemhauser and Trotter).
// A set of copies that no residual arc leaves is a crown, if its takers are full and no vertex has
// both copies in it. Such sets are strongly connected components (Iwata, Oka and Yoshida).
#include "best/crowns.hpp"

namespace parmce {
namespace {

class Flow {
 public:
  // Dinic's algorithm.
  Flow(const Adjacency& conflicts, const VertexWeights& weights, const StopFlag& stop)
      : conflicts_(conflicts),
        stop_(stop),
        size_(conflicts.size()),
        unused_(2 * std::size_t{size_}),
        taken_(conflicts.targets.size()) {
    for (Vertex v = 0; v < size_; ++v) unused_[v] = unused_[size_ + v] = weights[v];
    while (find_levels()) {
      next_.assign(copies(), 0);
      for (Vertex giver = 0; giver < size_; ++giver) give_all(giver);
    }
  }

  // The giver of vertex v is copy v, and its taker is copy v + the number of vertices.
  Vertex copies() const { return 2 * size_; }
  bool is_giver(Vertex copy) const { return copy < size_; }
  Vertex vertex(Vertex copy) const { return is_giver(copy) ? copy : copy - size_; }
  Vertex arcs(Vertex copy) const { return conflicts_.degree(vertex(copy)); }
  // Where a copy's i-th residual arc leads, or kNoVertex. A taker can hand back what it has taken.
  Vertex head(Vertex copy, Vertex i) const {
    const EdgeIndex entry = conflicts_.offsets[vertex(copy)] + i;
    if (is_giver(copy)) return size_ + conflicts_.targets[entry];
    return taken_[entry] != 0 ? conflicts_.targets[entry] : kNoVertex;
  }
  bool has_room(Vertex copy) const { return !is_giver(copy) && unused_[copy] != 0; }

 private:
  // Distances from the givers that have weight left. Returns whether some taker with room has one.
  bool find_levels() {
    level_.assign(copies(), kNoVertex);
    path_.clear();
    for (Vertex giver = 0; giver < size_; ++giver) {
      if (unused_[giver] != 0) level_[path_.emplace_back(giver)] = 0;
    }
    for (std::size_t done = 0; done < path_.size(); ++done) {
      stop_.check();
      const Vertex copy = path_[done];
      for (Vertex i = 0; i < arcs(copy); ++i) {
        const Vertex next = head(copy, i);
        if (next == kNoVertex || level_[next] != kNoVertex) continue;
        level_[path_.emplace_back(next)] = level_[copy] + 1;
      }
    }
    return std::ranges::any_of(path_, [&](Vertex copy) { return has_room(copy); });
  }

  void give_all(Vertex giver) {
    for (path_ = {giver}; unused_[giver] != 0 && !path_.empty();) {
      const Vertex copy = path_.back();
      if (has_room(copy)) {
        augment();
        path_.resize(1);
      } else if (next_[copy] == arcs(copy)) {
        stop_.check();
        level_[copy] = kNoVertex;
        path_.pop_back();
      } else if (const Vertex next = head(copy, next_[copy]);
                 next != kNoVertex && level_[next] == level_[copy] + 1) {
        path_.push_back(next);
      } else {
        ++next_[copy];
      }
    }
  }

  // The path alternates between givers and takers.
  void augment() {
    const auto handed_back = [&](Vertex taker) -> Weight& {
      return taken_[conflicts_.offsets[vertex(taker)] + next_[taker]];
    };
    Weight amount = std::min(unused_[path_.front()], unused_[path_.back()]);
    for (std::size_t i = 1; i + 1 < path_.size(); i += 2) {
      amount = std::min(amount, handed_back(path_[i]));
    }
    for (std::size_t i = 1; i < path_.size(); i += 2) {
      const auto entry = std::ranges::lower_bound(conflicts_[vertex(path_[i])], path_[i - 1]);
      taken_[std::to_address(entry) - conflicts_.targets.data()] += amount;
      if (i + 1 < path_.size()) handed_back(path_[i]) -= amount;
    }
    unused_[path_.front()] -= amount;
    unused_[path_.back()] -= amount;
  }

  const Adjacency& conflicts_;
  const StopFlag& stop_;
  Vertex size_;
  std::vector<Weight> unused_;  // Of each copy.
  std::vector<Weight> taken_;   // For each entry of a taker's list: what that neighbour gives it.
  std::vector<Vertex> level_;
  std::vector<Vertex> next_;  // Each copy's first arc that may still lead to room.
  std::vector<Vertex> path_;
};

// Calls visit(copies) for each strongly connected component, after all those that it leads to.
// Tarjan's algorithm, without recursion.
template <class Visit>
void for_each_strong_component(const Flow& flow, const StopFlag& stop, const Visit& visit) {
  struct Step {
    Vertex copy;
    Vertex place;  // In `open`, from 1.
    Vertex next_arc = 0;
  };
  std::vector<Vertex> lowest(flow.copies());  // 0 until it is reached, and kNoVertex once visited.
  std::vector<Vertex> open;
  std::vector<Step> path;
  const auto reach = [&](Vertex copy) {
    open.push_back(copy);
    path.push_back({copy, lowest[copy] = open.size()});
  };
  for (Vertex first = 0; first < flow.copies(); ++first) {
    if (lowest[first] == 0) reach(first);
    while (!path.empty()) {
      auto& [copy, place, next_arc] = path.back();
      if (next_arc < flow.arcs(copy)) {
        const Vertex next = flow.head(copy, next_arc);
        if (next != kNoVertex && lowest[next] == 0) {
          reach(next);
          continue;
        }
        if (next != kNoVertex) lowest[copy] = std::min(lowest[copy], lowest[next]);
        ++next_arc;
        continue;
      }
      stop.check();
      if (lowest[copy] == place) {
        const std::span<const Vertex> component = std::span(open).subspan(place - 1);
        visit(component);
        for (const Vertex member : component) lowest[member] = kNoVertex;
        open.resize(place - 1);
      }
      path.pop_back();
    }
  }
}

}  // namespace

std::vector<Vertex> crown_vertices(const Adjacency& conflicts, const VertexWeights& weights,
                                   const StopFlag& stop) {
  const Flow flow(conflicts, weights, stop);
  // The copy of each vertex that is in a crown, which decides it: a giver is chosen.
  std::vector<Vertex> decided_by(conflicts.size(), kNoVertex);
  const auto is_in_crown = [&](Vertex copy) { return decided_by[flow.vertex(copy)] == copy; };
  const auto stays_in_crowns = [&](Vertex copy) {
    for (Vertex i = 0; i < flow.arcs(copy); ++i) {
      const Vertex next = flow.head(copy, i);
      if (next != kNoVertex && !is_in_crown(next)) return false;
    }
    return is_in_crown(copy) && !flow.has_room(copy);
  };
  for_each_strong_component(flow, stop, [&](std::span<const Vertex> copies) {
    for (const Vertex copy : copies) {
      if (decided_by[flow.vertex(copy)] == kNoVertex) decided_by[flow.vertex(copy)] = copy;
    }
    if (std::ranges::all_of(copies, stays_in_crowns)) return;
    for (const Vertex copy : copies) {
      if (is_in_crown(copy)) decided_by[flow.vertex(copy)] = kNoVertex;
    }
  });
  std::vector<Vertex> chosen;
  for (Vertex v = 0; v < conflicts.size(); ++v) {
    if (decided_by[v] == v) chosen.push_back(v);
  }
  return chosen;
}

}  // namespace parmce
