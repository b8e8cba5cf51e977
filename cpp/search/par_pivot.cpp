// ParPivot.
//
// Returns  the row, of cand or fini, with the most neighbours in cand.
// Needs    a subproblem on lists. On a matrix the kernel does this alone, in less time than a task
//          takes to start.
// Idea     The rows' scores are independent, so count them in parallel and then take the best.
#include "search/par_pivot.hpp"

#include "base/threads/parallel.hpp"

namespace parmce {

RowNumber par_pivot(const Lists& lists, std::size_t block) {
  const std::size_t columns = lists.candidates.size();
  std::vector<Vertex> score(lists.rows);
  // Isolated, so that a profile does not charge this task for others run while it waits.
  isolated([&] {
    parallel_blocks(columns, block, [&](std::size_t begin, std::size_t end) {
      for (Vertex candidate = begin; candidate < end; ++candidate) {
        const auto neighbors = (*lists.neighbors)[candidate];
        auto excluded = std::ranges::lower_bound(neighbors, columns);
        score[candidate] = excluded - neighbors.begin();
        for (; excluded != neighbors.end(); ++excluded) {
          __atomic_fetch_add(&score[*excluded], 1, __ATOMIC_RELAXED);
        }
      }
    });
  });
  // The last of the best, since an excluded pivot saves a branch over an equal candidate.
  return score.rend() - 1 - std::max_element(score.rbegin(), score.rend());
}

}  // namespace parmce
