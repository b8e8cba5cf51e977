#include "questions/count/tables/vertex_counter.hpp"

#include "base/memory/huge_pages.hpp"
#include "base/threads/parallel.hpp"

namespace parmce {

VertexCounter::Thread::Thread(VertexCounter& counter)
    : leaf_sizes(counter.selection_.sizes),
      rows_(&counter.rows_[0]),
      recent_(counter.recent_vertices_) {}

void VertexCounter::Thread::pass_on(Credit credit) {
  if (credit.largest == 0) return;
  __builtin_prefetch(&rows_[credit.vertex], 1);
  apply(std::exchange(leaving_[passed_on_++ % leaving_.size()], credit));
}

void VertexCounter::Thread::apply(Credit credit) {
  Row& row = rows_[credit.vertex];
  if (row.cliques.fetch_add(credit.cliques, std::memory_order_relaxed) > ~credit.cliques) {
    many_[credit.vertex] += BigCount::power_of_two(kWordBits);
  }
  for (Vertex known = row.largest.load(std::memory_order_relaxed); known < credit.largest;) {
    if (row.largest.compare_exchange_weak(known, credit.largest)) break;
  }
}

VertexCounter::VertexCounter(const Run& run, Selection selection)
    : selection_(selection),
      vertex_count_(run.search.vertex_count()),
      recent_vertices_(
          std::bit_ceil(std::min<std::size_t>(vertex_count_, run.search.tuning().recent_vertices))),
      rows_(vertex_count_),
      caches_(selection.excluded),
      caches_by_size_(selection.excluded, selection.sizes.max) {
  ask_for_huge_pages(&rows_[0], vertex_count_);
}

void VertexCounter::take(const CliqueFamily& family) {
  std::array<Vertex, kWordBits> cliques;
  std::array<Vertex, kWordBits> largest;
  for (std::size_t i = 0; i < family.optional.size(); i += 8) {  // Most families are small.
    std::fill_n(&cliques[i], 8, 0);
    std::fill_n(&largest[i], 8, 0);
  }
  Vertex largest_of_all = 0;
  for (const Word choice : family.choices) {
    const Vertex size = family.shared.size() + portable_popcount(choice);
    largest_of_all = std::max(largest_of_all, size);
    for (const std::size_t i : Members(choice)) {
      ++cliques[i];
      largest[i] = std::max(largest[i], size);
    }
  }
  Thread& own = local();
  for (const Vertex v : family.shared) own.add(v, family.choices.size(), largest_of_all);
  for (std::size_t i = 0; i < family.optional.size(); ++i) {
    own.add(family.optional[i], cliques[i], largest[i]);
  }
}

// A hold vertex is in all of a leaf's cliques, and a pivot vertex is in as many as the leaf would
// have if that vertex were a hold.
void VertexCounter::take(const SctLeaves& leaves) {
  Thread& own = local();
  own.by_column.clear();
  own.by_column.resize(leaves.columns.size());
  Counts::OfVertex of_holds;   // For each of `leaves.holds`.
  Counts::OfVertex of_pivots;  // For each of `leaves.pivots`.
  for (const auto [hold_columns, pivot_columns] : leaves.each) {
    const std::size_t holds = leaves.holds.size() + portable_popcount(hold_columns);
    const std::size_t pivots = leaves.pivots.size() + portable_popcount(pivot_columns);
    const Vertex largest = std::min(holds + pivots, selection_.sizes.max);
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
  for (std::size_t i = 0; i < leaves.columns.size(); ++i) {
    own.add(leaves.columns[i], own.by_column[i].cliques, own.by_column[i].largest);
  }
  for (const Vertex v : leaves.holds) own.add(v, of_holds.cliques, of_holds.largest);
  for (const Vertex v : leaves.pivots) own.add(v, of_pivots.cliques, of_pivots.largest);
  own.unvisited_total += of_holds.cliques;
}

double VertexCounter::take(const Node& node, Task& task) {
  const SizeBounds sizes = selection_.sizes;
  BigCount total;
  if (selection_.has_all_of(node)) {
    const VertexTally tally = count_by_components(node, caches_, task, task.may_nest());
    Thread& own = local();
    for (const auto& entry : tally.entries) {
      own.add(entry.vertex, entry.cliques, tally.largest - entry.shortfall);
    }
    total = tally.total;
  } else {
    const VertexSizeTally tally = count_by_components(node, caches_by_size_, task, task.may_nest());
    Thread& own = local();
    const auto single = [&](Vertex v, const SizeTally& a, const SizeTally& b) {
      task.stop().check();
      a.for_each_in_product(
          b, sizes, [&](std::size_t size, const BigCount& cliques) { own.add(v, cliques, size); });
    };
    total = tally.multiply_out(single, kIgnoreCounts).total_within(sizes);
  }
  local().unvisited_total += total;
  return total.approximate();
}

Counts VertexCounter::sum() {
  constexpr std::size_t kVerticesPerTask = 1 << 14;
  std::vector<Thread*> threads;
  threads_.for_each([&](Thread& own) { threads.push_back(&own); });
  parallel_tasks(threads.size(), [&](std::size_t i) {
    Thread& own = *threads[i];
    for (const Thread::Credit credit : own.recent_) own.pass_on(credit);
    for (const Thread::Credit credit : own.leaving_) own.apply(credit);
  });
  Counts counts;
  resize_on_huge_pages(counts.by_vertex, vertex_count_);
  parallel_blocks(vertex_count_, kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    for (Vertex v = begin; v < end; ++v) {
      counts.by_vertex[v] = {rows_[v].cliques.load(), rows_[v].largest};
    }
  });
  for (const Thread* own : threads) {
    for (const auto& [v, cliques] : own->many_) counts.by_vertex[v].cliques += cliques;
    counts.total += own->unvisited_total;
  }
  return counts;
}

}  // namespace parmce
