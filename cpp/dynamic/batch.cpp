#include "dynamic/batch.hpp"

namespace parmce {
namespace {

// A batch may last only milliseconds, so the more threads share it, the shorter its tasks must be.
// A pass with a single bin gets the shortest tasks, since the other threads wait for its first one.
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
      one_bin_(threads_ == 1 ? query.tuning : with_steps(kLeastSteps, query.tuning), stop),
      many_bins_(with_steps(kStepsForAllThreads / std::int64_t(threads_), query.tuning), stop) {
  one_bin_.sink = many_bins_.sink = &sink;
  one_bin_.observer = many_bins_.observer = sink.observer();
}

std::size_t Passes::bins_for(std::size_t items) const {
  constexpr std::size_t kFewestBins = 16;  // For `binned_items_` items; more items get more bins.
  if (items < binned_items_) return 1;
  return std::min({threads_, items, kFewestBins * items / binned_items_});
}

void Passes::run_in_bins(std::size_t items, std::size_t bins, const SolveItem& solve_item) {
  if (bins == 1) return one_bin_.run(items, std::cref(solve_item), parallelism_);
  const auto start_bins = [&](std::size_t /*item*/, Task& task) {
    for (std::size_t bin = 0; bin < bins; ++bin) {
      const std::size_t first = items * bin / bins;
      task.split(
          items * (bin + 1) / bins - first,
          [&solve_item, first](std::size_t i, Task& later) { solve_item(first + i, later); });
    }
  };
  many_bins_.run(1, std::cref(start_bins), parallelism_);
}

}  // namespace parmce
