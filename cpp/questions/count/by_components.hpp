// Counts the cliques of a node without reaching them one by one.
//
// Read each excluded vertex as a clause: a clique must take some candidate that it is not adjacent
// to. Link two candidates if they are not adjacent, or share a clause. The connected components are
// independent, so their tallies multiply. A component that will not fall apart is split on its most
// linked candidate, in or out; that cuts far sooner than the kernel's pivot, which aims for the
// fewest branches. Components recur, so each thread remembers some.
//
// Cliques that need not be maximal are counted in the same way, but have no clauses.
#pragma once

#include "base/threads/per_thread.hpp"
#include "questions/count/component_cache.hpp"
#include "questions/count/splitter.hpp"
#include "questions/count/tally.hpp"
#include "questions/run.hpp"

namespace parmce {

inline constexpr std::size_t kStepsPerBranch = 60;
inline constexpr std::size_t kBranchesPerWideOne = 16;  // A wide set takes more than a word.

using WideProblem = Splitter<WideSet>::Problem;

template <class Tally>
struct ComponentCaches : PerThread<ComponentCache<Tally>> {
  explicit ComponentCaches(Excluded excluded = Excluded::kAsRows, std::size_t max_size = kAnySize)
      : excluded(excluded), max_size(max_size) {}

  const Excluded excluded;     // With kLeftOut, the tallies are of all cliques.
  const std::size_t max_size;  // A tally by size need not have the larger ones.
  // Distinguishes the components of one numbering of columns from those of another.
  std::atomic<Word> numberings = 0;
};

template <class Tally>
Tally count_by_components(const Node& node, ComponentCaches<Tally>& caches, Task& task,
                          bool in_parallel);

// Runs `solver`, and gives `keep` the tally of each node that it sets aside.
template <class Tally, class Keep>
void search_with_components(Solver& solver, const Run& run, bool repeatable, const Keep& keep) {
  const std::size_t max_size = run.search.query().max_size;
  ComponentCaches<Tally> caches(solver.excluded, max_size);
  solver.solve_set_aside = [&](const Node& node, Task& task) {
    std::optional<ComponentCaches<Tally>> own;
    const Tally tally =
        count_by_components(node, repeatable ? own.emplace(solver.excluded, max_size) : caches,
                            task, task.may_nest() && !repeatable);
    keep(tally);
    return tally.approximate();
  };
  run.solve(solver);
}

template <class Tally>
Tally search_and_sum_components(Solver& solver, const Run& run, bool repeatable) {
  PerThread<Tally> sums;
  search_with_components<Tally>(solver, run, repeatable,
                                [&](const Tally& tally) { sums.local().add(tally); });
  Tally total;
  sums.for_each([&](const Tally& sum) { total.add(sum); });
  return total;
}

// For a component of at most 64 candidates. It finds out by counting.
std::size_t steps_to_count(const Splitter<WideSet>& splitter, const WideProblem& component,
                           const StopFlag& stop);

}  // namespace parmce
