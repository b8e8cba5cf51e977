// One sweep of the sampler, from the most candidates to the fewest.
#include <deque>

#include "questions/count/by_components.hpp"
#include "questions/estimate/sampler.hpp"
#include "search/kernel/tables.hpp"

namespace parmce {
namespace {

double uniform(std::mt19937_64& random) { return static_cast<double>(random() >> 11) * 0x1p-53; }

}  // namespace

class Sampler::Sweep {
 public:
  Sweep(const Sampler& sampler, Thread& own, const Census& census, const StopFlag& stop)
      : sampler_(sampler), own_(own), census_(census), stop_(stop), met_(census.lotteries.size()) {}

  Totals run(std::size_t width, std::mt19937_64& random) {
    std::vector<Ticket> drawn;
    for (std::size_t candidates = met_.size(); candidates-- > 0;) {
      // The lottery of the roots is made once, since they may be millions.
      census_.lotteries[candidates].draw(4 * width, uniform(random), met_[candidates]);
      drawn.clear();
      Lottery(std::move(met_[candidates])).draw(width, uniform(random), drawn);
      for (const Ticket& ticket : drawn) follow(ticket);
    }
    return std::move(totals_);
  }

 private:
  // What counting by components would meet. Its tree is another, but is sampled in the same sweep.
  struct Component {
    std::shared_ptr<const Splitter<WideSet>> splitter;
    WideProblem problem;
  };

  Node node_of(const Ticket& ticket) {
    Node node;
    if (ticket.parent != Ticket::kRoot) {
      forks_[ticket.parent].make_branch(ticket.branch, node);
      node.clique.resize(sizes_[ticket.parent] + 1);
      return node;
    }
    const Census::Root& root = census_.roots[ticket.branch];
    if (root.node) return *root.node;
    double counted_before = 0;
    sampler_.open(root.piece, own_, node, counted_before);
    own_.kernel->compact(node);
    return node;
  }

  void follow(const Ticket& ticket) {
    stop_.check();
    if (ticket.parent == Ticket::kComponent) return follow(components_[ticket.branch], ticket);
    Fork fork{node_of(ticket), {}};
    Node& node = fork.node;
    const std::size_t candidates = ticket.outlook.candidates;
    if (sampler_.stand_in && has_stand_in(node, ticket)) return;
    if (candidates <= sampler_.leaf_candidates_) {
      return sampler_.count_exactly(node, Amount::exp(ticket.log_multiplicity), own_, totals_);
    }
    const std::optional<Outlook> outlook = own_.kernel->examine(node, &fork.branches);
    if (!outlook) return;
    if (3 * words_for(candidates) <= 2 * node.matrix->words) {
      own_.kernel->compact(node);
      own_.kernel->examine(node, &fork.branches);
    }
    charge(ticket, (candidates + node.excluded.size()) * node.matrix->words / 4);
    if (outlook->is_near_clique) return set_aside(node, ticket);
    for (std::uint32_t i = 0; i < fork.branches.size(); ++i) {
      stop_.check();
      fork.make_branch(i, child_);
      const std::optional<Outlook> seen = own_.kernel->examine(child_, nullptr);
      if (!seen) continue;
      met_[seen->candidates].push_back(
          {ticket.log_multiplicity, *seen, static_cast<std::uint32_t>(forks_.size()), i});
    }
    // Only the size of its clique matters, and the members would take most of a sweep's memory.
    sizes_.push_back(std::exchange(node.clique, {}).size());
    forks_.push_back(std::move(fork));
  }

  bool has_stand_in(const Node& node, const Ticket& ticket) {
    const std::size_t vertices = node.clique.size() + node.candidate_columns().size();
    const auto cliques = sampler_.stand_in(vertices - ticket.outlook.candidates, ticket.outlook);
    totals_.cliques += Amount::exp(ticket.log_multiplicity) * cliques.value_or(0);
    return cliques.has_value();
  }

  void set_aside(const Node& node, const Ticket& ticket) {
    const auto splitter = std::make_shared<Splitter<WideSet>>();
    meet({splitter, splitter->renumber(node)}, ticket);
    charge(ticket, kStepsPerBranch * splitter->vertices().size());
  }

  void follow(const Component& component, const Ticket& ticket) {
    const auto& [splitter, problem] = component;
    if (problem.candidates.size() <= kWordBits) {
      return charge(ticket, steps_to_count(*splitter, problem, stop_));
    }
    charge(ticket, kStepsPerBranch * kBranchesPerWideOne);
    const std::size_t v = splitter->choose(problem);
    for (const bool holds : {true, false})
      meet({splitter, splitter->branch(problem, v, holds)}, ticket);
  }

  void meet(Component rest, const Ticket& parent) {
    const Splitter<WideSet>& splitter = *rest.splitter;
    if (!splitter.settle(rest.problem)) return;
    while (!rest.problem.candidates.empty()) {
      Component component{rest.splitter, splitter.split_off_component(rest.problem)};
      const WideSet& candidates = component.problem.candidates;
      Outlook outlook{candidates.size()};
      if (outlook.candidates == parent.outlook.candidates) return follow(component, parent);
      if (outlook.candidates <= kTableCandidates) continue;
      for (const std::size_t v : candidates.members()) {
        const auto part = static_cast<float>(1 + splitter.missed(v).count_common(candidates));
        outlook.log_cliques += std::log(part) / part;
      }
      met_[outlook.candidates].push_back({parent.log_multiplicity, outlook, Ticket::kComponent,
                                          static_cast<std::uint32_t>(components_.size())});
      components_.push_back(std::move(component));
    }
  }

  void charge(const Ticket& ticket, std::size_t steps) {
    totals_.steps += Amount::exp(ticket.log_multiplicity) * steps;
  }

  const Sampler& sampler_;
  Thread& own_;
  const Census& census_;
  const StopFlag& stop_;
  std::vector<std::vector<Ticket>> met_;  // By their candidates.
  std::deque<Fork> forks_;
  std::vector<Vertex> sizes_;
  std::deque<Component> components_;
  Node child_;
  Totals totals_;
};

Totals Sampler::sweep(const Census& census, std::size_t width, std::mt19937_64& random,
                      const StopFlag& stop) {
  return Sweep(*this, threads_.local(*this), census, stop).run(width, random);
}

}  // namespace parmce
