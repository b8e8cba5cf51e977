#include "questions/count/count.hpp"

#include "io/output/limit.hpp"
#include "questions/all/all.hpp"
#include "questions/cocomponents/cocomponents.hpp"
#include "questions/count/by_components.hpp"
#include "questions/count/size_counter.hpp"
#include "questions/count/tables/table_counter.hpp"
#include "questions/strategy.hpp"
#include "search/par_ttt.hpp"

namespace parmce {
namespace {

Counts count_total(const KernelSettings& settings, const Run& run, bool repeatable) {
  ParTtt solver(settings);
  Counts counts;
  counts.total = search_and_sum_components<TotalTally>(solver, run, repeatable).total;
  counts.total += solver.found();
  return counts;
}

Counts count_sizes(const KernelSettings& settings, const Run& run, bool repeatable) {
  ParTtt solver(settings);
  const auto components = search_and_sum_components<SizeTally>(solver, run, repeatable);
  const auto visited = solver.found_by_size();
  Counts counts{solver.found(), {visited.begin(), visited.end()}, {}};
  counts.add_sizes(components, run.search.query());
  return counts;
}

Counts count_members(KernelSettings settings, const Run& run, CountBy by) {
  const auto counter = TableCounter::make(run, by, {{settings.min_size, settings.max_size}});
  settings.report = Report::kCliques;
  settings.sink = counter.get();
  ParTtt solver(settings);
  solver.solve_set_aside = [&](const Node& node, Task& task) { return counter->take(node, task); };
  run.solve(solver);
  Counts counts = counter->sum();
  counts.total += solver.found();
  return counts;
}

// Counts whatever a listing would give. Throws LimitExceeded beyond `most` cliques.
Counts count_listed(const Run& run, CountBy by, std::optional<std::uint64_t> most = {}) {
  const auto members = is_by_members(by) ? TableCounter::make(run, by, {}) : nullptr;
  SizeCounter sizes(members.get());
  LimitSink limited(sizes, most.value_or(0));
  send_cliques(run, most ? static_cast<CliqueSink&>(limited) : sizes);
  Counts counts = members ? members->sum() : Counts();
  counts.add_sizes(sizes.sum(), run.search.query());
  return counts;
}

}  // namespace

void Counts::add_sizes(const SizeTally& tally, const Query& query) {
  by_size.resize(std::max(by_size.size(), tally.smallest + tally.counts.size()));
  for (std::size_t i = 0; i < tally.counts.size(); ++i) {
    if (!query.allows_size(tally.smallest + i)) continue;
    by_size[tally.smallest + i] += tally.counts[i];
    total += tally.counts[i];
  }
}

Counts count_cliques(const Run& run, const CountQuestion& question) {
  return strategy_for(run.search.method()).count(run, question);
}

Counts count_maximal(const Run& run, const CountQuestion& question) {
  KernelSettings settings = run.search.kernel_settings(Report::kTotal);
  settings.set_aside_near_cliques = !question.visit;
  if (is_by_members(question.by)) return count_members(settings, run, question.by);
  if (question.by == CountBy::kTotal && !run.search.query().bounds_size()) {
    return count_total(settings, run, question.repeatable);
  }
  settings.report = question.by == CountBy::kSize ? Report::kSizes : Report::kTotal;
  return count_sizes(settings, run, question.repeatable);
}

Counts count_by_listing(const Run& run, const CountQuestion& question) {
  return count_listed(run, question.by);
}

Counts count_all_cliques(const Run& run, const CountQuestion& question) {
  return question.visit ? count_listed(run, question.by) : count_all(run, question.by);
}

// Branch and bound is far faster on a hard graph, but components can count what it cannot list.
Counts count_ties(const Run& run, const CountQuestion& question) {
  const Search& search = run.search;
  if (question.visit || !search.weights().are_all_one()) return count_listed(run, question.by);
  try {
    constexpr Weight kMembersPerVisit = 32;  // A larger tie costs as much as several.
    const Weight visits = 1 + search.best_weight() / kMembersPerVisit;
    return count_listed(run, question.by, search.tuning().visited_ties / visits);
  } catch (const LimitExceeded&) {
    if (search.is_ranked()) return count_maximal(run, question);
  }
  const std::unique_ptr<Search> ranked = search.ranked(run.stop);
  return count_maximal({*ranked, run.part, run.observer, run.stop}, question);
}

Counts count_cocomponents(const Run& run, const CountQuestion& question) {
  const Query& query = run.search.query();
  // The best cliques of equal vertices all have the size that the bounds allow.
  const bool bounded =
      query.bounds_size() && !(query.wants_best() && run.search.weights().are_all_one());
  if (question.visit) return count_listed(run, question.by);
  if (!bounded || question.by == CountBy::kVertexAndSize) return count_product(run, question);
  Counts by_size = count_product(run, {CountBy::kSize, false, question.repeatable});
  if (!is_by_members(question.by)) return by_size;
  // The product of the counts of vertices or edges cannot tell sizes apart.
  const Counts unbounded = count_product(run, {CountBy::kTotal, false, question.repeatable});
  return std::ranges::equal(by_size.total.limbs(), unbounded.total.limbs())
             ? count_product(run, question)
             : count_listed(run, question.by);
}

}  // namespace parmce
