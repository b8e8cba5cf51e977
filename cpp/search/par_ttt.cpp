// TTT and ParTTT.
//
// Returns  every maximal clique that holds all of K, some of cand and none of fini, once.
// Needs    K to be a clique, and cand and fini to be its common neighbours, split in any way.
// Idea     A maximal clique holds the pivot or one of its non-neighbours, so branch only on those.
//          Branch i moves the branches before it from cand to fini itself, and so waits for none.
//
//   ParTTT(K, cand, fini)
//     1  if cand and fini are empty, K is maximal
//     2  pivot = the vertex of cand or fini with the most neighbours in cand
//     3  ext = cand - N(pivot)
//     4  for each q = ext[i], in parallel:
//          ParTTT(K + q, (cand - ext[..i]) & N(q), (fini + ext[..i]) & N(q))
//
// Here K, cand, fini and ext are `clique`, `candidates`, `excluded` and `branches`. As cand
// shrinks, the same four steps go on in ever tighter forms:
//
//   sorted lists     solve(Lists), below
//   rows of bits     solve(Node), below, calls kernel/wide.inc
//   one word a row   kernel/narrow.inc
//   32 candidates    kernel/small.inc
//   8 candidates     kernel/leaf.inc, which does step 1 for all their subsets at once. A root
//                    with no more goes there straight from its lists: kernel/tiny.inc
//
// The kernel takes the branches of step 4 in turn, as TTT does. When its task's steps run out it
// returns those that are still open, and `leave_unfinished` makes them parallel.
#include "search/par_ttt.hpp"

#include "search/kernel/reorder.hpp"
#include "search/par_pivot.hpp"

namespace parmce {
namespace {

// K and fini are empty, and cand is every vertex.
void solve_from_root(const RankedGraph& graph, Solver& solver, Scheduler& scheduler,
                     Parallelism parallelism) {
  const auto solve_root = [&](std::size_t /*item*/, Task& task) {
    Lists root;
    root.rows = graph.size();
    root.neighbors = graph.neighbors;
    for (Vertex v = 0; v < graph.size(); ++v) root.candidates.push_back(graph.name(v));
    solver.solve(std::move(root), task);
  };
  scheduler.run(graph.size() == 0 ? 0 : 1, solve_root, parallelism);
}

}  // namespace

void par_ttt(const RankedGraph& graph, Solver& solver, Scheduler& scheduler) {
  solve_from_root(graph, solver, scheduler, Parallelism::kNested);
}

void ttt(const RankedGraph& graph, Solver& solver, Scheduler& scheduler) {
  solve_from_root(graph, solver, scheduler, Parallelism::kNone);
}

void ParTtt::solve(Lists lists, Task& task) {
  while (lists.clique.size() + lists.candidates.size() >= min_size()) {
    const std::size_t entries = lists.neighbors->targets.size();
    task.charge(lists.rows + entries);
    if (task.tuning().fits_matrix(lists.candidates.size(), lists.rows, entries)) {
      lists.fill_matrix(matrix(task));
      return solve_matrix(lists.clique, task);
    }
    task.stop().check();
    const std::size_t block = task.may_nest() ? task.tuning().pivot_block : lists.rows;
    const RowNumber pivot = par_pivot(lists, block);                       // Step 2.
    auto ext = std::make_shared<const ListFork>(std::move(lists), pivot);  // Step 3.
    if (ext->size() != 1) {                                                // Step 4.
      return task.split(ext->size(),
                        [this, ext](std::size_t i, Task& later) { solve(ext->branch(i), later); });
    }
    lists = ext->branch(0);  // In a loop, so that a chain of single branches frees each level.
  }
}

void ParTtt::solve(const Node& node, Task& task) { run_kernel(task, node); }

void ParTtt::solve_matrix(std::span<const Vertex> clique, Task& task) {
  const Matrix& whole = matrix(task);
  if (whole.words == 1 && whole.barred.empty()) return run_kernel(task, whole, clique);
  Solver::solve_matrix(clique, task);
}

void ParTtt::solve_padded(std::span<const Vertex> clique, const std::vector<Word>& candidates,
                          Task& task) {
  const Matrix& whole = matrix(task);
  Word barred_ends = 0;
  for (const Word partners : whole.barred) barred_ends |= partners;
  if (whole.words > 1 || task.steps() < 0 ||
      std::size_t(portable_popcount(barred_ends)) > kFewBarredEnds) {
    return solve_among(clique, candidates, task);
  }
  run_kernel(task, whole, clique, candidates[0]);
}

void ParTtt::take_subsets(std::span<const Vertex> clique, std::span<const Vertex> columns,
                          const SubsetTable& maximal, Task& task) {
  Kernel& kernel = *threads_.of(task.thread(), settings_).kernel;
  const std::uint64_t found = kernel.found;
  kernel.settings.min_size = min_size();
  kernel.take_subsets(clique, columns, maximal, task.steps());
  task.note_cliques(static_cast<double>(kernel.found - found));
}

Vertex ParTtt::solve_tiny(RootReader& reader, Vertex first, Vertex end, Task& task) {
  if (reader.graph().higher.degree(first) > task.tuning().tiny_candidates) return first;
  Kernel& kernel = *threads_.of(task.thread(), settings_).kernel;
  const std::uint64_t found = kernel.found;
  kernel.settings.min_size = min_size();
  end = kernel.search_tiny(reader, first, end, task.steps());
  task.note_cliques(static_cast<double>(kernel.found - found));
  return end;
}

void ParTtt::solve_clique(Vertex root, Task& task) {
  take(matrix(task).candidates, {&root, 1}, task);
}

void ParTtt::take(std::span<const Vertex> shared, std::span<const Vertex> lasts, Task& task) {
  Kernel& kernel = *threads_.of(task.thread(), settings_).kernel;
  kernel.settings.min_size = min_size();
  task.note_cliques(static_cast<double>(kernel.take(shared, lasts)));
  task.charge(lasts.size());
}

template <class... Subproblem>
void ParTtt::run_kernel(Task& task, const Subproblem&... subproblem) {
  Kernel& kernel = *threads_.of(task.thread(), settings_).kernel;
  Unfinished unfinished;
  const std::uint64_t found = kernel.found;
  kernel.settings.min_size = min_size();
  kernel.search(subproblem..., task.steps(), unfinished);
  task.note_cliques(static_cast<double>(kernel.found - found));
  if (!unfinished.is_empty()) leave_unfinished(unfinished, task);
}

void ParTtt::leave_unfinished(Unfinished& unfinished, Task& task) {
  leave_set_aside(unfinished.set_aside, task);
  for (Fork& fork : unfinished.forks) {
    if (fork.node.clique.size() + kUnhelpfulColors < min_size()) order_for_coloring(fork);
    leave_branches(std::move(fork), task);
  }
}

std::uint64_t ParTtt::found() {
  std::uint64_t total = 0;
  threads_.for_each([&](const Thread& thread) { total += thread.kernel->found; });
  return total;
}

std::vector<std::uint64_t> ParTtt::found_by_size() {
  std::vector<std::uint64_t> total;
  threads_.for_each([&](const Thread& thread) {
    const auto& counts = thread.kernel->found_by_size;
    total.resize(std::max(total.size(), counts.size()));
    for (std::size_t size = 0; size < counts.size(); ++size) total[size] += counts[size];
  });
  return total;
}

}  // namespace parmce
