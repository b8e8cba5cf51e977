// The heaviest clique of a complement: a maximum-weight independent set of the graph of conflicts.
//
// Idea     Reductions shrink the graph (reduction.hpp). Each connected component of what is left is
//          then a clique search of its own, and their weights add up. The upper bounds of the other
//          components say how heavy each one's clique must be for the sum to beat the incumbent.
#include <numeric>
#include <optional>

#include "base/stopwatch.hpp"
#include "best/best_search.hpp"
#include "best/reduction.hpp"
#include "best/sparse_search.hpp"
#include "graph/complement.hpp"

namespace parmce {
namespace {

// Offers to the incumbent are spaced out, since lifting a clique takes time in proportion to the
// whole graph.
constexpr double kSecondsBetweenOffers = 0.05;
constexpr const char* kTimedAdvice =
    "with `time_limit`, a local search gives a good set and a bound";

// The root node of one component's complement. Its vertices keep their numbers in `conflicts`.
Node complement_node(const Adjacency& conflicts, std::span<const Vertex> members) {
  auto matrix = std::make_shared<Matrix>();
  matrix->candidates.assign(members.begin(), members.end());
  matrix->rows = members.size();
  matrix->words = words_for(members.size());
  Node node{matrix, {}, {}, {}};
  node.cover_matrix();
  for (std::size_t i = 0; i < members.size(); ++i) {
    matrix->bits.insert(matrix->bits.end(), node.candidates.begin(), node.candidates.end());
    clear_bit(matrix->row(i), i);
    for (const Vertex u : conflicts[members[i]]) {
      clear_bit(matrix->row(i), std::ranges::lower_bound(members, u) - members.begin());
    }
  }
  return node;
}

// The best clique and the upper bound of each component. The union of those cliques, and the sum of
// those bounds, go to the incumbent of the whole graph.
class ComponentResults {
 public:
  ComponentResults(const Adjacency& conflicts, const Adjacency& components,
                   const VertexWeights& weights, Incumbent& incumbent)
      : incumbent_(incumbent), each_(components.size()) {
    // Each component starts with a greedy clique. It has no crown, so half its weight is a bound.
    std::vector<char> is_blocked(conflicts.size());
    for (Vertex i = 0; i < components.size(); ++i) {
      std::vector<Vertex> order(components[i].begin(), components[i].end());
      std::ranges::sort(order, {}, [&](Vertex v) {
        return conflicts.degree(v) / static_cast<double>(weights.coarse(v));
      });
      for (const Vertex v : order) {
        if (is_blocked[v] != 0) continue;
        each_[i].clique.push_back(v);
        for (const Vertex u : conflicts[v]) is_blocked[u] = 1;
      }
      weight_ += each_[i].weight = weights.sum(each_[i].clique);
      bound_ += each_[i].bound = weights.sum(order) / 2;
    }
    offer();
  }

  // The least weight that improves on component i's clique, and that would reach the incumbent's
  // threshold if every other component reached its upper bound.
  Weight threshold(std::size_t i) const {
    const std::lock_guard lock(mutex_);
    return std::max(each_[i].weight + 1, incumbent_.threshold() - (bound_ - each_[i].bound));
  }

  bool can_gain(std::size_t i) const {
    const Weight needed = threshold(i);
    const std::lock_guard lock(mutex_);
    return needed <= each_[i].bound;
  }

  void improve(std::size_t i, std::span<const Vertex> clique, Weight weight) {
    const std::lock_guard lock(mutex_);
    if (weight <= each_[i].weight) return;
    each_[i].clique.assign(clique.begin(), clique.end());
    weight_ += weight - std::exchange(each_[i].weight, weight);
    if (each_.size() == 1 || since_offer_.seconds() > kSecondsBetweenOffers) offer();
  }

  void tighten_bound(std::size_t i, Weight most) {
    const std::lock_guard lock(mutex_);
    most = std::clamp(most, each_[i].weight, each_[i].bound);
    bound_ += most - std::exchange(each_[i].bound, most);
  }

  void report() {
    const std::lock_guard lock(mutex_);
    offer();
  }

 private:
  struct Result {
    Clique clique;
    Weight weight = 0;
    Weight bound = 0;
  };

  void offer() {
    incumbent_.tighten_bound(bound_);
    since_offer_ = {};
    if (weight_ < incumbent_.threshold()) return;
    Clique all;
    for (const Result& one : each_) all.insert(all.end(), one.clique.begin(), one.clique.end());
    incumbent_.take(all, weight_);
  }

  Incumbent& incumbent_;
  mutable std::mutex mutex_;
  std::vector<Result> each_;
  Weight weight_ = 0;
  Weight bound_ = 0;
  Stopwatch since_offer_;
};

class ComponentIncumbent final : public Incumbent {
 public:
  ComponentIncumbent(ComponentResults& results, std::size_t component)
      : Incumbent(false), results_(results), component_(component) {}

  Weight threshold() const override { return results_.threshold(component_); }
  void take(std::span<const Vertex> clique, Weight weight) override {
    results_.improve(component_, clique, weight);
  }

 private:
  ComponentResults& results_;
  std::size_t component_;
};

}  // namespace

void BestSearch::in_complement(const Adjacency& conflicts, const VertexWeights& weights,
                               Incumbent& incumbent, bool was_matrix) {
  const Reduction reduced(conflicts, weights, stop_);
  const Adjacency components = connected_components(reduced.conflicts(), stop_);
  std::vector<Vertex> too_large;
  for (Vertex i = 0; i < components.size() && !was_matrix; ++i) {
    if (!will_be_stopped) {
      check_complement_fits(reduced.conflicts(), components[i], kTimedAdvice);
    } else if (!complement_fits(reduced.conflicts(), components[i])) {
      too_large.push_back(i);
    }
  }
  LiftedIncumbent lifted(
      incumbent, reduced.offset(), [&](auto set) { return reduced.lift(set); }, true);
  ComponentResults results(reduced.conflicts(), components, reduced.weights(), lifted);
  // Each pass builds a component's matrix anew, so that the matrices need not all fit in memory.
  const auto for_each_component = [&](const auto& visit) {
    run(components.size(), [&](std::size_t i, Task& task) {
      if (std::ranges::binary_search(too_large, i)) return;
      visit(i, complement_node(reduced.conflicts(), components[i]));
      task.charge(components.degree(i) * kWordBits);
    });
    results.report();
  };
  std::optional<SparseSearch> sparse;
  if (!too_large.empty()) sparse.emplace(reduced.conflicts(), reduced.weights());
  // Returns whether some component can still gain.
  const auto improve_the_large = [&] {
    bool any_can_gain = false;
    for (const Vertex i : too_large) {
      const Clique members = sparse->advance(components[i], stop_);
      results.improve(i, members, reduced.weights().sum(members));
      any_can_gain |= results.can_gain(i);
      stop_.check();
    }
    return any_can_gain;
  };
  try {
    for_each_component([&](std::size_t i, const Node& node) {
      results.tighten_bound(i, kernel().upper_bound(node, reduced.weights()));
    });
    // The components run in parallel, so that a hard one does not keep the others from improving.
    for_each_component([&](std::size_t i, const Node& node) {
      ComponentIncumbent own(results, i);
      branch_and_bound(node, reduced.weights(), own);
      results.tighten_bound(i, own.threshold() - 1);
    });
    while (improve_the_large()) {
    }
  } catch (const Stopped&) {
    results.report();
    throw;
  }
  results.report();
}

}  // namespace parmce
