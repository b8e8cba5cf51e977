// Counting by components.
//
// Returns  a tally of a node's maximal cliques, without visiting them one by one.
// Idea     As in a #SAT solver with component caching. Read each excluded vertex as a clause: a
//          clique must take at least one of its non-neighbours among the candidates. Link two
//          candidates if they are not adjacent, or share a clause. The connected components are
//          then independent, so their tallies multiply: n disjoint non-edges give 2^n cliques.
//
// A single component is split on its most linked candidate, which is either in the clique or out.
// That disconnects it far sooner than the kernel's pivot, which aims for the fewest branches.
// Components recur, so each thread caches some.
//
// Cliques that need not be maximal are counted in the same way, without clauses.
#pragma once

#include "base/threads/per_thread.hpp"
#include "questions/count/component_cache.hpp"
#include "questions/count/product_tally.hpp"
#include "questions/count/splitter.hpp"
#include "questions/count/tally.hpp"
#include "questions/run.hpp"

namespace parmce {

inline constexpr std::size_t kStepsPerBranch = 60;
// A branch on a WideSet costs as much as this many on a NarrowSet.
inline constexpr std::size_t kBranchesPerWideOne = 16;

using WideProblem = Splitter<WideSet>::Problem;

template <class Tally>
struct ComponentCaches : PerThread<ComponentCache<Tally>> {
  explicit ComponentCaches(Excluded excluded = Excluded::kAsRows, std::size_t max_size = kAnySize)
      : excluded(excluded), max_size(max_size) {}

  const Excluded excluded;     // With kLeftOut, the tallies are of all cliques.
  const std::size_t max_size;  // A tally by size may leave out larger cliques.
  // Gives each renumbering of the columns an id, which is part of the cache key.
  std::atomic<Word> numberings = 0;
};

// The empty clique is no result. A tally with a plain `total` leaves it out, and no other does.
inline bool has_empty_clique(const Node& node, Excluded excluded) {
  return node.clique.empty() && excluded == Excluded::kLeftOut;
}

template <class Tally>
Tally count_by_components(const Node& node, ComponentCaches<Tally>& caches, Task& task,
                          bool in_parallel);

// Runs `solver`, and sums the tallies of the nodes that it sets aside. If `repeatable`, each node
// is counted on one thread with a new cache, so that the steps do not depend on the threads.
template <class Tally>
Tally search_and_sum_components(Solver& solver, const Run& run, bool repeatable) {
  const std::size_t max_size = run.search.query().max_size;
  ComponentCaches<Tally> caches(solver.excluded, max_size);
  PerThread<Tally> sums;
  solver.solve_set_aside = [&](const Node& node, Task& task) {
    std::optional<ComponentCaches<Tally>> own;
    const Tally tally =
        count_by_components(node, repeatable ? own.emplace(solver.excluded, max_size) : caches,
                            task, task.may_nest() && !repeatable);
    sums.local().add(tally);
    return tally.approximate();
  };
  run.solve(solver);
  Tally total;
  sums.for_each([&](const Tally& sum) { total.add(sum); });
  return total;
}

// The steps that counting a component of at most 64 candidates takes, measured by counting it.
std::size_t steps_to_count(const Splitter<WideSet>& splitter, const WideProblem& component,
                           const StopFlag& stop);

}  // namespace parmce
