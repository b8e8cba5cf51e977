// Counts the cliques of a node without reaching them one by one.
//
// Read each excluded vertex as a clause: a clique must take some candidate that it is not adjacent
// to. Link two candidates if they are not adjacent, or share a clause. The connected components are
// independent, so their tallies multiply. A component that will not fall apart is split on its most
// linked candidate, in or out; that cuts far sooner than the kernel's pivot, which aims for the
// fewest branches. Components recur, so each thread remembers some.
#pragma once

#include "base/per_thread.hpp"
#include "questions/count/component_cache.hpp"
#include "questions/count/splitter.hpp"
#include "questions/count/tally.hpp"
#include "search/schedule/scheduler.hpp"
#include "search/subproblem/node.hpp"

namespace parmce {

inline constexpr std::size_t kStepsPerBranch = 60;
inline constexpr std::size_t kBranchesPerWideOne = 16;  // A wide set takes more than a word.

using WideProblem = Splitter<WideSet>::Problem;

template <class Tally>
struct ComponentCaches : PerThread<ComponentCache<Tally>> {
  // Distinguishes the components of one numbering of columns from those of another.
  std::atomic<Word> numberings = 0;
};

template <class Tally>
Tally count_by_components(const Node& node, ComponentCaches<Tally>& caches, Task& task,
                          bool in_parallel);

// For a component of at most 64 candidates. It finds out by counting.
std::size_t steps_to_count(const Splitter<WideSet>& splitter, const WideProblem& component,
                           const StopFlag& stop);

}  // namespace parmce
