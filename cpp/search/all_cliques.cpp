// All cliques, maximal or not.
//
// Returns  K with each clique of cand, once, if its size is within the bounds: listed, or counted
//          as leaves of the succinct clique tree (sct_leaves.hpp).
// Needs    K to be a clique, and cand to be common neighbours of it. There is no fini.
// Idea     On sorted lists, each clique belongs to the branch of its candidate of lowest degree,
//          which keeps the branches small. Once a subproblem fits a matrix, see kernel/all.inc.
#include "search/all_cliques.hpp"

namespace parmce {
namespace {

// The branch for the cliques whose candidate of lowest degree is `first`. Ties go by row number.
Lists branch_from(const Lists& lists, RowNumber first) {
  const Adjacency& neighbors = *lists.neighbors;
  const auto rank = [&](RowNumber row) { return std::pair(neighbors.degree(row), row); };
  std::vector<RowNumber> later;
  for (const RowNumber row : neighbors[first]) {
    if (row < lists.candidates.size() && rank(row) > rank(first)) later.push_back(row);
  }
  Lists child = lists_among(neighbors, later, [&](RowNumber row) { return lists.candidates[row]; });
  child.clique = lists.clique;
  child.clique.push_back(lists.candidates[first]);
  return child;
}

}  // namespace

void AllCliques::solve(Lists lists, Task& task) {
  const std::size_t count = lists.candidates.size();
  const std::size_t entries = lists.neighbors->targets.size();
  task.charge(lists.rows + entries);
  if (lists.clique.size() + count < min_size()) return;
  if (task.tuning().fits_matrix(count, lists.rows, entries)) {
    lists.fill_matrix(matrix(task));
    return solve_matrix(lists.clique, task);
  }
  Lists().fill_matrix(matrix(task));  // An empty matrix, to report K itself.
  solve_matrix(lists.clique, task);
  if (lists.clique.size() >= settings_.sizes.max) return;
  task.split(count, [this, lists = std::move(lists)](std::size_t i, Task& later) {
    solve(branch_from(lists, i), later);
  });
}

void AllCliques::take(std::span<const Vertex> shared, std::span<const Vertex> lasts, Task& task) {
  const std::size_t size = shared.size() + 1;
  if (size < settings_.sizes.min || size > settings_.sizes.max) return;
  task.charge(lasts.size());
  if (settings_.cliques != nullptr) {
    task.note_cliques(static_cast<double>(lasts.size()));
    return send_with_each(*settings_.cliques, shared, lasts);
  }
  SctLeafCounts& counted = threads_.of(task.thread(), settings_).kernel->counted;
  counted.make_room(0, size);
  counted.row(0)[size] += lasts.size();  // Each is a leaf without pivots.
  if (settings_.sct_leaves == nullptr) return;
  static constexpr SctLeaves::Columns kHoldsIt = {1, 0};
  for (const Vertex& last : lasts)
    settings_.sct_leaves->take({shared, {}, {&last, 1}, {&kHoldsIt, 1}});
}

void AllCliques::solve(const Node& node, Task& task) {
  Thread& own = threads_.of(task.thread(), settings_);
  const std::int64_t steps = task.steps();
  own.kernel->search(node, task.steps(), own.open);
  note_progress(own, steps - task.steps(), task);
  leave_set_aside(own.open.set_aside, task);
  for (Node& rest : own.open.unfinished) {
    task.split(1, [this, rest = std::move(rest)](std::size_t, Task& later) { solve(rest, later); });
  }
  own.open.unfinished.clear();
}

// Tells the task how many cliques have been found. Summing the table of leaves is slow, so that is
// done only now and then.
void AllCliques::note_progress(Thread& own, std::int64_t steps, Task& task) {
  constexpr std::int64_t kStepsBetweenSums = 4'000'000;
  constexpr double kMostCliques = 1e300;
  task.note_cliques(static_cast<double>(std::exchange(own.kernel->listed, 0)));
  own.unnoted_steps += steps;
  if (own.unnoted_steps < kStepsBetweenSums) return;
  own.unnoted_steps = 0;
  const SctLeafCounts& counts = own.kernel->counted;
  double cliques = 0;
  for (std::size_t pivots = 0; pivots < counts.rows(); ++pivots) {
    for (std::size_t holds = 0; holds < counts.width(); ++holds) {
      const auto leaves = static_cast<double>(counts.row(pivots)[holds]);
      if (leaves != 0) cliques += leaves * own.leaf_sizes.cliques(holds, pivots).approximate();
    }
  }
  cliques = std::min(cliques, kMostCliques);
  task.note_cliques(cliques - std::exchange(own.noted_cliques, cliques));
}

SctLeafCounts AllCliques::counted() {
  SctLeafCounts total;
  threads_.for_each([&](const Thread& own) { total.add(own.kernel->counted); });
  return total;
}

}  // namespace parmce
