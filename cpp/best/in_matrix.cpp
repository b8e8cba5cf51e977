// The heaviest clique of a node on a bit matrix.
//
// Idea     Most nodes end within one task of the kernel (search/kernel/best.inc). One that does not
//          starts again with more effort: it is reduced if it is dense, its branches spread over
//          tasks, and a local search runs between those to raise the threshold early.
#include <cmath>
#include <optional>

#include "best/best_search.hpp"
#include "best/local_search.hpp"
#include "search/kernel/kernel.hpp"

namespace parmce {
namespace {

// The graph of the non-edges among a node's candidates, each numbered by its place in `columns`.
// Returns nothing if they are more than half of the pairs, or too many.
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
  // With more entries, the lists would cost more memory than the reductions are likely to repay.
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

}  // namespace

// Gives a local search turns between the tasks of a branch and bound: at first as many steps as
// those tasks have taken, and then an ever smaller share.
class LocalSearchTurns {
 public:
  LocalSearchTurns(const Node& root, const VertexWeights& weights, Incumbent& incumbent)
      : root_(root), weights_(weights), incumbent_(incumbent) {}

  void note_exact_steps(std::int64_t steps) { exact_steps_ += steps; }

  // Does nothing if another thread is running the local search.
  void take_due_turns(const StopFlag& stop) {
    constexpr std::int64_t kStepsPerTurn = Tuning().task_steps;
    // With more candidates the exact search is unlikely to end, so a good clique matters more.
    constexpr std::size_t kIntractableColumns = 1000;
    const double lasting_share =
        root_.matrix->candidates.size() > kIntractableColumns ? 0.25 : 0.02;
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (!lock) return;
    if (!local_) local_.emplace(root_, weights_);
    const double searched = static_cast<double>(exact_steps_) / kStepsPerTurn;
    const double due = std::min(searched, 4 * std::sqrt(searched) + lasting_share * searched);
    for (; turns_ < due; ++turns_) {
      stop.check();
      local_->advance(kStepsPerTurn, incumbent_);
    }
  }

 private:
  const Node& root_;
  const VertexWeights& weights_;
  Incumbent& incumbent_;
  std::atomic<std::int64_t> exact_steps_ = 0;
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
  stop_.check();  // Inside a cancelled TBB loop, the scheduler returns as if it had finished.
}

void BestSearch::branch_and_bound(const Node& node, const VertexWeights& weights,
                                  Incumbent& incumbent) {
  LocalSearchTurns turns(node, weights, incumbent);
  run(1, [&](std::size_t /*item*/, Task& task) {
    search_and_split(node, weights, incumbent, incumbent.wants_ties ? nullptr : &turns, task);
  });
}

void BestSearch::search_and_split(const Node& node, const VertexWeights& weights,
                                  Incumbent& incumbent, LocalSearchTurns* turns, Task& task) {
  std::vector<Fork> forks;
  const std::int64_t steps = task.steps();
  kernel().search(node, weights, incumbent, task.steps(), forks);
  if (turns != nullptr) {
    turns->note_exact_steps(steps - task.steps());
    if (!forks.empty()) turns->take_due_turns(task.stop());
  }
  for (Fork& fork : forks) {
    const std::size_t count = fork.branches.size();
    task.split(count, [this, &weights, &incumbent, turns, fork = std::move(fork)](std::size_t i,
                                                                                  Task& later) {
      Node branch;
      fork.make_branch(i, branch);
      search_and_split(branch, weights, incumbent, turns, later);
    });
  }
}

void BestSearch::in_node(const Node& node, const VertexWeights& weights, Incumbent& incumbent,
                         Task& task) {
  // Starting again would report a tie twice, and the reductions are of no use since they lose ties.
  if (incumbent.wants_ties) return search_and_split(node, weights, incumbent, nullptr, task);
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
