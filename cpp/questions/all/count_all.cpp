// Counts all cliques: in total, by size, or in a table of their members.
//
// Idea     The kernel gives the leaves of the succinct clique tree (search/sct_leaves.hpp), whose
//          cliques are counted by binomials. Near-cliques are counted by components instead.
#include "questions/all/all.hpp"
#include "questions/count/by_components.hpp"
#include "questions/count/tables/table_counter.hpp"
#include "search/all_cliques.hpp"

namespace parmce {
namespace {

// As a polynomial of sizes, a leaf with h holds and p pivots is x^h (1 + x)^p. Horner's rule in 1 +
// x sums all the leaves with additions alone. Sizes above `most` are dropped.
SizeTally sizes_of(const SctLeafCounts& leaves, std::size_t most, const StopFlag& stop) {
  SizeTally tally;
  std::size_t factors = 0;  // Of 1 + x, which the tally is still owed.
  for (std::size_t pivots = leaves.rows(); pivots-- > 0;) {
    stop.check();
    ++factors;
    std::span by_holds(leaves.row(pivots), leaves.width());
    while (!by_holds.empty() && by_holds.back() == 0)
      by_holds = by_holds.first(by_holds.size() - 1);
    if (by_holds.empty() && pivots != 0) continue;
    tally.allow(std::exchange(factors, 0), most);
    tally.add({0, {by_holds.begin(), by_holds.end()}});
  }
  return tally;
}

// The search leaves out the vertices of `containing`, and this puts them back as holds.
class JoiningLeafSink final : public SctLeafSink {
 public:
  JoiningLeafSink(SctLeafSink& next, const Clique& containing)
      : next_(next), containing_(containing) {}

  void take(const SctLeaves& leaves) override {
    Clique& holds = holds_.local();
    holds = containing_;
    holds.insert(holds.end(), leaves.holds.begin(), leaves.holds.end());
    next_.take({holds, leaves.pivots, leaves.columns, leaves.each});
  }

 private:
  SctLeafSink& next_;
  const Clique& containing_;
  PerThread<Clique> holds_;
};

Counts count_all_by_size(const Run& run, AllSettings settings, CountBy by) {
  const Query& query = run.search.query();
  AllCliques solver(settings);
  Counts counts;
  SizeTally tally;
  if (by == CountBy::kTotal && settings.sizes.allow_any()) {
    counts.total = search_and_sum_components<TotalTally>(solver, run, false).total;
  } else {
    tally = search_and_sum_components<SizeTally>(solver, run, false);
  }
  tally.add(sizes_of(solver.counted(), settings.sizes.max, run.stop));
  // The empty clique is no result. It is counted only when the whole graph is one subproblem.
  if (!tally.empty() && tally.smallest == 0) tally.counts[0] = 0;
  if (includes_containing_alone(run)) tally.add(SizeTally::one());
  for (const Vertex v : query.containing) tally.take(v);
  counts.add_sizes(tally, query);
  return counts;
}

Counts count_all_by_members(const Run& run, AllSettings settings, CountBy by) {
  const Query& query = run.search.query();
  const Clique& containing = query.containing;
  const SizeBounds sizes{settings.sizes.min + containing.size(), query.max_size};
  const auto counter = TableCounter::make(run, by, {sizes, Excluded::kLeftOut});
  JoiningLeafSink joined(*counter, containing);
  settings.sct_leaves = containing.empty() ? static_cast<SctLeafSink*>(counter.get()) : &joined;
  AllCliques solver(settings);
  solver.solve_set_aside = [&](Node node, Task& task) {
    node.clique.insert(node.clique.end(), containing.begin(), containing.end());
    return counter->take(node, task);
  };
  run.solve(solver);
  if (includes_containing_alone(run)) counter->take(CliqueFamily::of(containing));
  Counts counts = counter->sum();
  if (includes_containing_alone(run)) counts.total += 1;
  return counts;
}

}  // namespace

Counts count_all(const Run& run, CountBy by) {
  const AllSettings settings{.sizes = run.search.query().sizes_beyond_containing(),
                             .set_aside_near_cliques = true,
                             .tuning = run.search.tuning()};
  return is_by_members(by) ? count_all_by_members(run, settings, by)
                           : count_all_by_size(run, settings, by);
}

}  // namespace parmce
