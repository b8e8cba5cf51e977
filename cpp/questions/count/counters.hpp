// The sinks that count cliques.
#pragma once

#include <unordered_map>

#include "base/memory/huge_pages.hpp"
#include "base/memory/zeroed.hpp"
#include "base/threads/parallel.hpp"
#include "base/threads/per_thread.hpp"
#include "questions/count/count.hpp"

namespace parmce {

// Counts cliques by size, and passes them on to `next` if that is not null.
class SizeCounter final : public CliqueSink {
 public:
  explicit SizeCounter(CliqueSink* next) : next_(next) {}

  void take(const CliqueFamily& family) override {
    std::vector<std::uint64_t>& counts = tables_.local();
    counts.resize(std::max(counts.size(), family.shared.size() + family.optional.size() + 1));
    for (const Word choice : family.choices) {
      ++counts[family.shared.size() + portable_popcount(choice)];
    }
    if (next_ != nullptr) next_->take(family);
  }

  SizeTally sum() {
    SizeTally tally;
    tables_.for_each([&](const auto& counts) { tally.add({0, {counts.begin(), counts.end()}}); });
    return tally;
  }

 private:
  CliqueSink* next_;
  PerThread<std::vector<std::uint64_t>> tables_;
};

// One thread's counts: for each vertex, how many cliques have it and the size of the largest.
struct VertexCountTable {
  // The two numbers lie side by side, since on a large graph each vertex costs a cache miss.
  struct [[gnu::packed, gnu::aligned(4)]] Row {
    std::uint64_t few;
    Vertex largest;
  };
  struct Update {
    Vertex vertex = 0;
    Vertex size = 0;
    std::uint64_t cliques = 0;
  };

  explicit VertexCountTable(Vertex vertex_count) : rows(vertex_count) {
    ask_for_huge_pages(&rows[0], vertex_count);
  }

  // Credits `v` with more cliques, of which the largest has `size` members. The update waits in
  // `pending` while its row is prefetched.
  void add(Vertex v, std::uint64_t cliques, Vertex size) {
    __builtin_prefetch(&rows[v]);
    apply(std::exchange(pending[added++ % pending.size()], {v, size, cliques}));
  }
  void add(Vertex v, const BigCount& cliques, Vertex size) {
    const bool is_few = cliques.limbs().size() == 1;
    if (!is_few) many[v] += cliques;
    add(v, is_few ? cliques.limbs()[0] : 0, size);
  }
  void apply(Update update) {
    Row& row = rows[update.vertex];
    if (row.few > ~update.cliques) [[unlikely]] {
      many[update.vertex] += std::uint64_t{row.few};
      row.few = 0;
    }
    row.few += update.cliques;
    row.largest = std::max(Vertex{row.largest}, update.size);
  }

  Zeroed<Row> rows;
  std::array<Update, 32> pending{};
  std::size_t added = 0;
  std::unordered_map<Vertex, BigCount> many;  // The part of a count that does not fit in `few`.
  BigCount unvisited_total;  // The cliques that were counted in bulk, not taken in families.
};

// Counts cliques by vertex. Each thread has a table of its own, so none waits for another.
class VertexCounter final : public CliqueSink {
 public:
  explicit VertexCounter(Vertex vertex_count) : vertex_count_(vertex_count) {}

  VertexCountTable& own_table() { return tables_.local(vertex_count_); }  // The calling thread's.

  void take(const CliqueFamily& family) override {
    std::array<Vertex, kWordBits> cliques{};
    std::array<Vertex, kWordBits> largest{};
    Vertex largest_of_all = 0;
    for (const Word choice : family.choices) {
      const Vertex size = family.shared.size() + portable_popcount(choice);
      largest_of_all = std::max(largest_of_all, size);
      for (const std::size_t i : Members(choice)) {
        ++cliques[i];
        largest[i] = std::max(largest[i], size);
      }
    }
    VertexCountTable& table = own_table();
    for (const Vertex v : family.shared) table.add(v, family.choices.size(), largest_of_all);
    for (std::size_t i = 0; i < family.optional.size(); ++i) {
      table.add(family.optional[i], cliques[i], largest[i]);
    }
  }

  void add(const VertexTally& tally) {
    VertexCountTable& table = own_table();
    table.unvisited_total += tally.total;
    for (const auto& entry : tally.entries) {
      table.add(entry.vertex, entry.cliques, tally.largest - entry.shortfall);
    }
  }

  Counts sum() {
    constexpr std::size_t kVerticesPerTask = 1 << 14;
    Counts counts;
    resize_on_huge_pages(counts.by_vertex, vertex_count_);
    tables_.for_each([&](VertexCountTable& table) {
      for (auto& update : table.pending) table.apply(std::exchange(update, {}));
      parallel_blocks(vertex_count_, kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
        for (Vertex v = begin; v < end; ++v) {
          counts.by_vertex[v].cliques += std::uint64_t{table.rows[v].few};
          counts.by_vertex[v].largest =
              std::max(counts.by_vertex[v].largest, Vertex{table.rows[v].largest});
        }
      });
      for (const auto& [v, cliques] : table.many) counts.by_vertex[v].cliques += cliques;
      counts.total += table.unvisited_total;
    });
    return counts;
  }

 private:
  Vertex vertex_count_;
  PerThread<VertexCountTable> tables_;
};

}  // namespace parmce
