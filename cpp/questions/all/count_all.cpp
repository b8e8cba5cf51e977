// Counts all cliques: in total, by size or by vertex.
//
// Idea     The kernel gives the leaves of the succinct clique tree (search/sct_leaves.hpp), whose
//          cliques are counted by binomials. Near-cliques are counted by components instead.
#include "questions/all/all.hpp"
#include "questions/count/by_components.hpp"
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

// Credits each leaf's cliques to their members. A hold vertex is in all of them, and a pivot vertex
// is in as many as the leaf would have if that vertex were a hold.
class SctLeavesByVertex final : public SctLeafSink {
 public:
  SctLeavesByVertex(VertexCounter& counter, SizeBounds sizes) : counter_(counter), sizes_(sizes) {}

  void take(const SctLeaves& leaves) override {
    Thread& own = threads_.local(sizes_);
    own.by_column.clear();
    own.by_column.resize(leaves.columns.size());
    Counts::OfVertex of_holds;   // For each of `leaves.holds`.
    Counts::OfVertex of_pivots;  // For each of `leaves.pivots`.
    for (const auto [hold_columns, pivot_columns] : leaves.each) {
      const std::size_t holds = leaves.holds.size() + portable_popcount(hold_columns);
      const std::size_t pivots = leaves.pivots.size() + portable_popcount(pivot_columns);
      const Vertex largest = std::min(holds + pivots, sizes_.max);
      const auto credit = [&](const BigCount& cliques, Counts::OfVertex& common, Word columns) {
        if (cliques.is_zero()) return;
        const auto add_to = [&](Counts::OfVertex& entry) {
          entry.cliques += cliques;
          entry.largest = std::max(entry.largest, largest);
        };
        add_to(common);
        for (const std::size_t i : Members(columns)) add_to(own.by_column[i]);
      };
      credit(own.leaf_sizes.cliques(holds, pivots), of_holds, hold_columns);
      if (pivots != 0)
        credit(own.leaf_sizes.cliques(holds + 1, pivots - 1), of_pivots, pivot_columns);
    }
    VertexCounter::Thread& counts = counter_.local();
    for (std::size_t i = 0; i < leaves.columns.size(); ++i) {
      counts.add(leaves.columns[i], own.by_column[i].cliques, own.by_column[i].largest);
    }
    for (const Vertex v : leaves.holds) counts.add(v, of_holds.cliques, of_holds.largest);
    for (const Vertex v : leaves.pivots) counts.add(v, of_pivots.cliques, of_pivots.largest);
    counts.unvisited_total += of_holds.cliques;
  }

 private:
  struct Thread {
    explicit Thread(SizeBounds bounds) : leaf_sizes(bounds) {}
    SctLeafSizes leaf_sizes;
    std::vector<Counts::OfVertex> by_column;
  };

  VertexCounter& counter_;
  SizeBounds sizes_;
  PerThread<Thread> threads_;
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

Counts count_all_by_vertex(const Run& run, AllSettings settings) {
  VertexCounter counter(run.search.vertex_count(), run.search.tuning());
  SctLeavesByVertex by_vertex(counter, settings.sizes);
  settings.sct_leaves = &by_vertex;
  AllCliques solver(settings);
  search_with_components(solver, run, settings.sizes, counter);
  Counts counts = counter.sum();

  const Clique& containing = run.search.query().containing;
  if (includes_containing_alone(run)) counts.total += 1;
  if (containing.empty() || counts.total.is_zero()) return counts;
  Vertex largest = containing.size();
  for (Counts::OfVertex& vertex : counts.by_vertex) {
    if (vertex.largest != 0) largest = std::max(largest, vertex.largest += containing.size());
  }
  for (const Vertex v : containing) counts.by_vertex[v] = {counts.total, largest};
  return counts;
}

}  // namespace

Counts count_all(const Run& run, CountBy by) {
  const AllSettings settings{.sizes = run.search.query().sizes_beyond_containing(),
                             .set_aside_near_cliques = true,
                             .tuning = run.search.tuning()};
  return by == CountBy::kVertex ? count_all_by_vertex(run, settings)
                                : count_all_by_size(run, settings, by);
}

}  // namespace parmce
