#include <cmath>
#include <optional>

#include "best/best_search.hpp"
#include "best/local_search.hpp"
#include "search/kernel/kernel.hpp"

namespace parmce {
namespace {

// The pairs of candidates that are not adjacent, with each numbered by its place among `columns`.
// Nothing if they are most of the pairs.
std::optional<Adjacency> conflicts_of(const Node& node, const std::vector<RowNumber>& columns) {
  const Matrix& matrix = *node.matrix;
  std::vector<Vertex> place(matrix.candidates.size());
  std::size_t entries = 0;
  for (Vertex i = 0; i < columns.size(); ++i) {
    place[columns[i]] = i;
    for (std::size_t w = 0; w < matrix.words; ++w) {
      entries += portable_popcount(node.candidates[w] & ~matrix.row(columns[i])[w]);
    }
  }
  // Beyond a few million, the lists would cost more memory than they are likely to repay.
  constexpr std::size_t kMostEntries = 1 << 23;
  if (entries > std::min(columns.size() * (columns.size() + 1) / 2, kMostEntries)) return {};
  Adjacency conflicts;
  for (const RowNumber column : columns) {
    for (std::size_t w = 0; w < matrix.words; ++w) {
      for (const std::size_t bit : Members(node.candidates[w] & ~matrix.row(column)[w])) {
        if (w * kWordBits + bit != column) conflicts.targets.push_back(place[w * kWordBits + bit]);
      }
    }
    conflicts.offsets.push_back(conflicts.targets.size());
  }
  return conflicts;
}

template <class Solve>
void leave_forks(std::vector<Fork> forks, const Solve& solve, Task& task) {
  for (Fork& fork : forks) {
    const std::size_t count = fork.branches.size();
    task.split(count, [solve, fork = std::move(fork)](std::size_t i, Task& later) {
      Node branch;
      fork.make_branch(i, branch);
      solve(branch, later);
    });
  }
}

}  // namespace

// Branch and bound on one node, in tasks. A local search gets turns between them: as much time as
// they at first, and then ever less.
class MatrixSearch {
 public:
  MatrixSearch(BestSearch& search, const Node& root, const VertexWeights& weights,
               Incumbent& incumbent)
      : search_(search), root_(root), weights_(weights), incumbent_(incumbent) {}

  void solve(const Node& node, Task& task) {
    std::vector<Fork> forks;
    const std::int64_t steps = task.steps();
    search_.kernel().search(node, weights_, incumbent_, task.steps(), forks);
    if (!incumbent_.wants_ties) steps_ += steps - task.steps();
    if (!incumbent_.wants_ties && !forks.empty()) search_locally(task);
    leave_forks(
        std::move(forks), [this](const Node& branch, Task& later) { solve(branch, later); }, task);
  }

 private:
  void search_locally(const Task& task) {
    constexpr std::int64_t kStepsPerTurn = Tuning().task_steps;
    // No proof is in sight for so many candidates, so a good clique is all that a user can hope
    // for.
    constexpr std::size_t kIntractableColumns = 1000;
    const double lasting_share =
        root_.matrix->candidates.size() > kIntractableColumns ? 0.25 : 0.02;
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (!lock) return;
    if (!local_) local_.emplace(root_, weights_);
    const double searched = static_cast<double>(steps_) / kStepsPerTurn;
    const double due = std::min(searched, 4 * std::sqrt(searched) + lasting_share * searched);
    for (; turns_ < due; ++turns_) {
      task.stop().check();
      local_->advance(kStepsPerTurn, incumbent_);
    }
  }

  BestSearch& search_;
  const Node& root_;
  const VertexWeights& weights_;
  Incumbent& incumbent_;
  std::atomic<std::int64_t> steps_ = 0;
  std::mutex mutex_;
  double turns_ = 0;
  std::optional<LocalSearch> local_;
};

BestKernel& BestSearch::kernel() {
  auto& kernel = kernels_.local();
  if (!kernel) kernel = chosen_kernel().make_best(stop_);
  return *kernel;
}

void BestSearch::run(std::size_t count, SolveItem solve_item) {
  Scheduler scheduler(tuning_, stop_);
  scheduler.observer = observer;
  scheduler.sink = sink;
  scheduler.run(count, std::move(solve_item), Parallelism::kNested);
  stop_.check();  // Inside a loop that was cancelled, it returns as if it had finished.
}

void BestSearch::branch_and_bound(const Node& node, const VertexWeights& weights,
                                  Incumbent& incumbent) {
  MatrixSearch search(*this, node, weights, incumbent);
  run(1, [&](std::size_t /*item*/, Task& task) { search.solve(node, task); });
}

void BestSearch::in_node(const Node& node, const VertexWeights& weights, Incumbent& incumbent,
                         Task& task) {
  // A second try would give a tie twice, and has no reductions to gain by.
  if (incumbent.wants_ties) {
    std::vector<Fork> forks;
    kernel().search(node, weights, incumbent, task.steps(), forks);
    const auto solve = [&](const Node& branch, Task& later) {
      in_node(branch, weights, incumbent, later);
    };
    return leave_forks(std::move(forks), solve, task);
  }
  std::vector<Fork> forks;
  std::int64_t steps = tuning_.task_steps;
  kernel().search(node, weights, incumbent, steps, forks);
  task.charge(tuning_.task_steps - steps);
  if (forks.empty()) return;
  task.split(1, [&, node](std::size_t /*item*/, Task& /*later*/) {
    in_hard_node(node, weights, incumbent, false);
  });
}

void BestSearch::in_hard_node(const Node& node, const VertexWeights& weights, Incumbent& incumbent,
                              bool is_whole) {
  const std::vector<RowNumber> columns = node.candidate_columns();
  const Clique names = named_clique({}, columns, node.matrix->candidates);
  std::optional<Adjacency> conflicts;
  if (!incumbent.wants_ties && columns.size() > tuning_.unreduced_candidates) {
    conflicts = conflicts_of(node, columns);
  }
  if (!conflicts) return branch_and_bound(node, weights, incumbent);
  const auto lift = [&](auto clique) { return named_clique(node.clique, clique, names); };
  LiftedIncumbent among(incumbent, weights.sum(node.clique), lift, is_whole);
  in_complement(*conflicts, weights.among(names), among, /*was_matrix=*/true);
}

}  // namespace parmce
