#include "dynamic/batch.hpp"

namespace parmce {
namespace {

// A batch may last only milliseconds, so the more threads share it, the shorter its tasks must be.
// A pass that is not dealt out has the shortest, since its first task runs alone.
constexpr std::int64_t kStepsForAllThreads = 32'000;
constexpr std::int64_t kLeastSteps = 2'000;

Tuning with_steps(std::int64_t steps, Tuning tuning) {
  tuning.task_steps = std::min(tuning.task_steps, std::max(steps, kLeastSteps));
  return tuning;
}

}  // namespace

Passes::Passes(const DynamicQuery& query, ChangeSink& sink, const StopFlag& stop)
    : threads_(query.algorithm == DynamicAlgorithm::kImce ? 1 : sink.threads()),
      binned_items_(query.tuning.binned_items),
      parallelism_(threads_ == 1 ? Parallelism::kNone : Parallelism::kNested),
      undealt_(threads_ == 1 ? query.tuning : with_steps(kLeastSteps, query.tuning), stop),
      dealt_(with_steps(kStepsForAllThreads / std::int64_t(threads_), query.tuning), stop) {
  undealt_.sink = dealt_.sink = &sink;
  undealt_.observer = dealt_.observer = sink.observer();
}

std::size_t Passes::hands_for(std::size_t items) const {
  constexpr std::size_t kFewestHands = 16;  // For `binned_items_`; more items get more hands.
  if (items < binned_items_) return 1;
  return std::min({threads_, items, kFewestHands * items / binned_items_});
}

void Passes::deal(std::size_t items, std::size_t hands, const SolveItem& solve_item) {
  if (hands == 1) return undealt_.run(items, std::cref(solve_item), parallelism_);
  const auto deal_hands = [&](std::size_t /*item*/, Task& task) {
    for (std::size_t hand = 0; hand < hands; ++hand) {
      const std::size_t first = items * hand / hands;
      task.split(
          items * (hand + 1) / hands - first,
          [&solve_item, first](std::size_t i, Task& later) { solve_item(first + i, later); });
    }
  };
  dealt_.run(1, std::cref(deal_hands), parallelism_);
}

}  // namespace parmce
