#include "questions/best/first_ties.hpp"

#include "graph/subgraph.hpp"
#include "questions/best/optimum.hpp"

namespace parmce {
namespace {

// It knows the vertices by their numbers in the search's graph.
class TieWalk {
 public:
  explicit TieWalk(const Run& run)
      : run_(run),
        graph_(run.search.graph()),
        neighbors_(*graph_.neighbors),
        is_complement_(run.search.is_unbuilt_complement()),
        met_(graph_.size()),
        in_tie_(graph_.size()),
        all_(graph_.vertices()),
        component_of_(graph_.size(), all_) {
    // A choice in one co-component does not bear on the others.
    const Adjacency& components = run.search.components();
    for (Vertex i = 0; i < components.size(); ++i) {
      for (const Vertex v : components[i]) component_of_[v] = components[i];
    }
    for (Vertex v = 0; v < graph_.size(); ++v) {
      in_tie_[v] = std::ranges::binary_search(run.search.certificate(), graph_.name(v));
    }
  }

  // The first tie that agrees with the choices before vertex `first`.
  Clique complete(Vertex first) {
    for (Vertex v = first; v < graph_.size(); ++v) {
      if (!fits(v)) continue;
      take(v);
      if (!in_tie_[v] && !find_tie(v, true)) take_back();
    }
    return named_clique({}, taken_, graph_.names);
  }

  // Takes back choices until a tie can do without one. Returns the vertex after that.
  std::optional<Vertex> step_back() {
    while (!taken_.empty()) {
      const Vertex v = take_back();
      if (find_tie(v, false)) return v + 1;
    }
    return std::nullopt;
  }

 private:
  bool fits(Vertex v) const { return met_[v] == (is_complement_ ? 0 : taken_.size()); }

  void take(Vertex v) {
    taken_.push_back(v);
    for (const Vertex u : neighbors_[v]) ++met_[u];
  }

  Vertex take_back() {
    const Vertex v = taken_.back();
    taken_.pop_back();
    for (const Vertex u : neighbors_[v]) --met_[u];
    return v;
  }

  // Looks for a tie that agrees with the choices up to v, and makes it the last one found.
  bool find_tie(Vertex v, bool has_v) {
    run_.stop.check();
    const VertexWeights& weights = run_.search.weights();
    const auto after_v = [v](std::span<const Vertex> list) {
      return std::span(std::ranges::upper_bound(list, v), list.end());
    };
    const auto later = after_v(component_of_[v]);
    const auto weight_in_tie = [&](Vertex u) { return in_tie_[u] ? weights[graph_.name(u)] : 0; };
    Weight needed = 0;
    if (is_complement_) {
      needed = has_v ? -weights[graph_.name(v)] : weights[graph_.name(v)];
      for (const Vertex u : later) needed += weight_in_tie(u);
    } else {  // So that the many choices that fail each cost no more than the vertex's list.
      needed = run_.search.best_weight() - weights.sum(named_clique({}, taken_, graph_.names));
    }
    std::vector<Vertex> candidates;
    for (const Vertex u :
         is_complement_ || taken_.empty() ? later : after_v(neighbors_[taken_.back()])) {
      if (fits(u)) candidates.push_back(u);
    }
    if (candidates.size() < weights.fewest_members(needed)) return false;
    Clique rest;
    if (needed > 0) {
      rest = find_clique(subgraph(graph_, candidates, run_.stop), is_complement_, weights, needed,
                         run_.search.tuning(), run_.stop);
      if (rest.empty()) return false;
    }
    std::ranges::sort(rest);
    in_tie_[v] = has_v;
    for (const Vertex u : later) in_tie_[u] = std::ranges::binary_search(rest, graph_.name(u));
    return true;
  }

  const Run& run_;
  const RankedGraph& graph_;
  const Adjacency& neighbors_;
  bool is_complement_;
  std::vector<Vertex> taken_;
  std::vector<Vertex> met_;  // How many of `taken_` have each vertex in their lists.
  std::vector<bool> in_tie_;
  std::vector<Vertex> all_;
  std::vector<std::span<const Vertex>> component_of_;
};

}  // namespace

bool has_first_ties(const Run& run) {
  const Search& search = run.search;
  return search.optimum().value_or(Optimum()).is_overall && !search.certificate().empty() &&
         !search.weights().has_zeros() && !search.is_ranked() && run.part.is_whole() &&
         (search.weights().are_all_one() || !search.query().bounds_size());
}

void send_first_ties(const Run& run, std::uint64_t count, CliqueSink& sink) {
  TieWalk walk(run);
  for (std::optional<Vertex> first = 0; first; first = walk.step_back()) {
    sink.take(CliqueFamily::of(walk.complete(*first)));
    if (--count == 0) return;
  }
}

}  // namespace parmce
