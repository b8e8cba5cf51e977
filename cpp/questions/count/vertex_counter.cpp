#include "questions/count/vertex_counter.hpp"

#include "base/memory/huge_pages.hpp"
#include "base/threads/parallel.hpp"

namespace parmce {

VertexCounter::Thread::Thread(VertexCounter& counter)
    : rows_(&counter.rows_[0]), recent_(counter.recent_vertices_) {}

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

VertexCounter::VertexCounter(Vertex vertex_count, const Tuning& tuning)
    : vertex_count_(vertex_count),
      recent_vertices_(std::bit_ceil(std::min<std::size_t>(vertex_count, tuning.recent_vertices))),
      rows_(vertex_count) {
  ask_for_huge_pages(&rows_[0], vertex_count);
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

void VertexCounter::add(const VertexTally& tally) {
  Thread& own = local();
  own.unvisited_total += tally.total;
  for (const auto& entry : tally.entries) {
    own.add(entry.vertex, entry.cliques, tally.largest - entry.shortfall);
  }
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
