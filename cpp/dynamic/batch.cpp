#include "dynamic/batch.hpp"

namespace parmce {
namespace {

// A batch may last only milliseconds, so the more threads share it, the shorter its tasks must be.
Tuning with_tasks_for(std::size_t threads, Tuning tuning) {
  constexpr std::int64_t kStepsForAll = 32'000;
  constexpr std::int64_t kLeastSteps = 2'000;
  const std::int64_t steps = std::max(kLeastSteps, kStepsForAll / std::int64_t(threads));
  tuning.task_steps = std::min(tuning.task_steps, steps);
  return tuning;
}

}  // namespace

Passes::Passes(const DynamicQuery& query, ChangeSink& sink, const StopFlag& stop)
    : threads_(query.algorithm == DynamicAlgorithm::kImce ? 1 : sink.threads()),
      dealt_items_(query.tuning.dealt_items),
      parallelism_(threads_ == 1 ? Parallelism::kNone : Parallelism::kNested),
      scheduler_(with_tasks_for(threads_, query.tuning), stop) {
  scheduler_.sink = &sink;
  scheduler_.observer = sink.observer();
}

std::size_t Passes::hands_for(std::size_t items) const {
  constexpr std::size_t kFewestHands = 16;  // For `dealt_items_`; more items get more hands.
  if (items < dealt_items_) return 1;
  return std::min({threads_, items, kFewestHands * items / dealt_items_});
}

void Passes::deal(std::size_t items, std::size_t hands, const SolveItem& solve_item) {
  if (hands == 1) return scheduler_.run(items, std::cref(solve_item), parallelism_);
  const auto deal_hands = [&](std::size_t /*item*/, Task& task) {
    for (std::size_t hand = 0; hand < hands; ++hand) {
      const std::size_t first = items * hand / hands;
      task.split(
          items * (hand + 1) / hands - first,
          [&solve_item, first](std::size_t i, Task& later) { solve_item(first + i, later); });
    }
  };
  scheduler_.run(1, std::cref(deal_hands), parallelism_);
}

}  // namespace parmce
