// One sweep of the sampler, from the most candidates to the fewest. sampler.hpp has the idea.
#include <deque>

#include "base/threads/parallel.hpp"
#include "questions/count/by_components.hpp"
#include "questions/estimate/sampler.hpp"
#include "search/kernel/tables.hpp"

namespace parmce {
namespace {

double uniform(std::mt19937_64& random) { return static_cast<double>(random() >> 11) * 0x1p-53; }

}  // namespace

class Sampler::Sweep {
 public:
  Sweep(Sampler& sampler, const RootSample& root_sample, const StopFlag& stop)
      : sampler_(sampler),
        root_sample_(root_sample),
        stop_(stop),
        strata_(root_sample.strata.size()) {}

  SampleTotals run(std::size_t width, std::mt19937_64& random) {
    std::vector<WeightedSample> drawn;
    std::vector<Yield> yields;
    for (std::size_t candidates = strata_.size(); candidates-- > 0;) {
      // The roots may be millions, so they have a resampler that all the sweeps share.
      root_sample_.strata[candidates].draw(4 * width, uniform(random), strata_[candidates]);
      drawn.clear();
      SystematicResampler(std::move(strata_[candidates])).draw(width, uniform(random), drawn);
      yields.assign(drawn.size(), {});
      const auto follow_one = [&](std::size_t i) { follow(drawn[i], yields[i]); };
      if (thread_count() > kSweepsAtOnce) {
        isolated([&] { parallel_tasks(drawn.size(), follow_one); });
        stop_.check();  // A cancelled loop returns as if it had finished.
      } else {
        for (std::size_t i = 0; i < drawn.size(); ++i) follow_one(i);
      }
      for (Yield& yield : yields) keep(yield);
    }
    return std::move(totals_);
  }

 private:
  // A node of the tree of counting by components. That tree hangs below the near-cliques that the
  // kernel sets aside, and is sampled in the same sweep.
  struct Component {
    std::shared_ptr<const Splitter<WideSet>> splitter;
    WideProblem problem;
  };

  // What following one sample gives. Yields are kept in order, so threads do not affect the sweep.
  struct Yield {
    SampleTotals totals;
    std::optional<Fork> fork;
    std::vector<Component> components;
    std::vector<WeightedSample> children;  // Each is a branch of `fork`, or one of `components`.
  };

  void keep(Yield& yield) {
    totals_.add(yield.totals);
    for (WeightedSample& child : yield.children) {
      if (yield.fork) {
        child.parent = forks_.size();
      } else {
        child.branch += components_.size();
      }
      strata_[child.estimate.candidates].push_back(child);
    }
    std::ranges::move(yield.components, std::back_inserter(components_));
    if (!yield.fork) return;
    // Only the size of a fork's clique matters, and the members would take most of a sweep's
    // memory.
    clique_sizes_.push_back(std::exchange(yield.fork->node.clique, {}).size());
    forks_.push_back(std::move(*yield.fork));
  }

  Node node_of(const WeightedSample& sample, Thread& own) const {
    Node node;
    if (sample.parent != WeightedSample::kRoot) {
      forks_[sample.parent].make_branch(sample.branch, node);
      node.clique.resize(clique_sizes_[sample.parent] + 1);
      return node;
    }
    const RootSample::Root& root = root_sample_.roots[sample.branch];
    if (root.node) return *root.node;
    double counted_before = 0;
    sampler_.build_and_examine(root.piece, own, node, counted_before);
    own.kernel->compact(node);
    return node;
  }

  void follow(const WeightedSample& sample, Yield& yield) const {
    stop_.check();
    if (sample.parent == WeightedSample::kComponent) {
      return follow(components_[sample.branch], sample, yield);
    }
    Thread& own = sampler_.threads_.local(sampler_);
    Fork fork{node_of(sample, own), {}};
    Node& node = fork.node;
    const std::size_t candidates = sample.estimate.candidates;
    if (sampler_.count_override && apply_override(node, sample, yield)) return;
    if (candidates <= sampler_.leaf_candidates_) {
      return sampler_.count_exactly(node, Amount::exp(sample.log_weight), own, yield.totals);
    }
    const std::optional<NodeEstimate> estimate = own.kernel->examine(node, &fork.branches);
    if (!estimate) return;
    if (3 * words_for(candidates) <= 2 * node.matrix->words) {
      own.kernel->compact(node);
      own.kernel->examine(node, &fork.branches);  // The columns have new numbers.
    }
    charge(sample, (candidates + node.excluded.size()) * node.matrix->words / 4, yield);
    if (estimate->is_near_clique) return set_aside(node, sample, yield);
    for (std::uint32_t i = 0; i < fork.branches.size(); ++i) {
      stop_.check();
      fork.make_branch(i, own.child);
      const std::optional<NodeEstimate> child_estimate = own.kernel->examine(own.child, nullptr);
      if (child_estimate) yield.children.push_back({sample.log_weight, *child_estimate, 0, i});
    }
    yield.fork = std::move(fork);
  }

  bool apply_override(const Node& node, const WeightedSample& sample, Yield& yield) const {
    const std::size_t vertices = node.clique.size() + node.candidate_columns().size();
    const auto cliques =
        sampler_.count_override(vertices - sample.estimate.candidates, sample.estimate);
    yield.totals.cliques += Amount::exp(sample.log_weight) * cliques.value_or(0);
    return cliques.has_value();
  }

  void set_aside(const Node& node, const WeightedSample& sample, Yield& yield) const {
    const auto splitter = std::make_shared<Splitter<WideSet>>();
    add_components({splitter, splitter->renumber(node)}, sample, yield);
    charge(sample, kStepsPerBranch * splitter->vertices().size(), yield);
  }

  void follow(const Component& component, const WeightedSample& sample, Yield& yield) const {
    const auto& [splitter, problem] = component;
    if (problem.candidates.size() <= kWordBits) {
      return charge(sample, steps_to_count(*splitter, problem, stop_), yield);
    }
    charge(sample, kStepsPerBranch * kBranchesPerWideOne, yield);
    const std::size_t v = splitter->choose(problem);
    for (const bool holds : {true, false}) {
      add_components({splitter, splitter->branch(problem, v, holds)}, sample, yield);
    }
  }

  // Adds the components of `rest` to the yield. One that is as large as its parent is followed at
  // once, since that stratum has been drawn already.
  void add_components(Component rest, const WeightedSample& parent, Yield& yield) const {
    const Splitter<WideSet>& splitter = *rest.splitter;
    if (!splitter.simplify(rest.problem)) return;
    while (!rest.problem.candidates.empty()) {
      Component component{rest.splitter, splitter.split_off_component(rest.problem)};
      const WideSet& candidates = component.problem.candidates;
      NodeEstimate estimate{candidates.size()};
      if (estimate.candidates == parent.estimate.candidates)
        return follow(component, parent, yield);
      if (estimate.candidates <= kTableCandidates) continue;
      for (const std::size_t v : candidates.members()) {
        const auto part =
            static_cast<float>(1 + splitter.non_neighbors(v).count_common(candidates));
        estimate.log_cliques += std::log(part) / part;
      }
      yield.children.push_back({parent.log_weight, estimate, WeightedSample::kComponent,
                                static_cast<std::uint32_t>(yield.components.size())});
      yield.components.push_back(std::move(component));
    }
  }

  static void charge(const WeightedSample& sample, std::size_t steps, Yield& yield) {
    yield.totals.steps += Amount::exp(sample.log_weight) * steps;
  }

  Sampler& sampler_;
  const RootSample& root_sample_;
  const StopFlag& stop_;
  // The nodes met so far, by their number of candidates.
  std::vector<std::vector<WeightedSample>> strata_;
  std::deque<Fork> forks_;
  std::vector<Vertex> clique_sizes_;
  std::deque<Component> components_;
  SampleTotals totals_;
};

SampleTotals Sampler::sweep(const RootSample& root_sample, std::size_t width,
                            std::mt19937_64& random, const StopFlag& stop) {
  return Sweep(*this, root_sample, stop).run(width, random);
}

}  // namespace parmce
