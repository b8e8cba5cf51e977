#include "questions/count/tables/pair_counter.hpp"

#include "base/threads/parallel.hpp"

namespace parmce {

PairCounter::PairCounter(const Run& run, CountBy by, Selection selection)
    : selection_(selection),
      stop_(run.stop),
      table_(make_pair_table(run.search, by, run.stop)),
      slots_(std::bit_ceil(std::min(table_->cell_count(), run.search.tuning().recent_vertices))) {}

void PairCounter::Credits::flush() {
  for (const PairTable::Credit credit : recent_) pass_on(credit);
  send();
}

Counts PairCounter::sum() {
  Counts counts;
  std::vector<Credits*> threads;
  credits_.for_each([&](Credits& own) {
    threads.push_back(&own);
    counts.total += own.unvisited_total;
  });
  parallel_tasks(threads.size(), [&](std::size_t i) { threads[i]->flush(); });
  counts.by_pair = table_->finish(stop_);
  return counts;
}

}  // namespace parmce
