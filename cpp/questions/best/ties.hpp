// The second half of --largest and --heaviest: every maximal clique that has the greatest weight.
#pragma once

#include "questions/run.hpp"

namespace parmce {

// Sends them to `sink` by branch and bound, for Method::kTies.
void send_ties(const Run& run, CliqueSink& sink);

// Calls visit(choice, weight) for each clique of a family.
template <class Visit>
void weigh_each(const CliqueFamily& family, const VertexWeights& weights, const Visit& visit) {
  const Weight shared = weights.sum(family.shared);
  for (const Word choice : family.choices) {
    Weight weight = shared;
    for (const std::size_t i : Members(choice)) weight += weights[family.optional[i]];
    visit(choice, weight);
  }
}

// Passes on only the cliques that have the optimum's weight, for Method::kWeighed.
class WeightFilter final : public CliqueSink {
 public:
  WeightFilter(CliqueSink& next, const VertexWeights& weights, Weight optimum)
      : next_(next), weights_(weights), optimum_(optimum) {}

  void take(const CliqueFamily& family) override {
    std::vector<Word> kept;
    weigh_each(family, weights_, [&](Word choice, Weight weight) {
      if (weight == optimum_) kept.push_back(choice);
    });
    if (!kept.empty()) next_.take({family.shared, family.optional, kept});
  }
  void tick() override { next_.tick(); }

 private:
  CliqueSink& next_;
  const VertexWeights& weights_;
  Weight optimum_;
};

}  // namespace parmce
