#pragma once

#include <array>
#include <atomic>
#include <unordered_map>

#include "base/memory/zeroed.hpp"
#include "base/threads/per_thread.hpp"
#include "questions/count/by_components.hpp"
#include "questions/count/tables/table_counter.hpp"

namespace parmce {

// Counts, for each vertex, the cliques that have it and the size of the largest. The threads share
// one table. Each sums up the vertices that it has met lately, so they seldom touch the same row.
class VertexCounter final : public TableCounter {
 public:
  VertexCounter(const Run& run, Selection selection);

  void take(const CliqueFamily& family) override;
  void take(const SctLeaves& leaves) override;
  double take(const Node& node, Task& task) override;
  Counts sum() override;

 private:
  struct Row {
    std::atomic<std::uint64_t> cliques;  // Modulo 2^64.
    std::atomic<Vertex> largest;
  };

  class Thread {
   public:
    explicit Thread(VertexCounter& counter);

    // Credits `v` with more cliques, of which the largest has `size` members.
    void add(Vertex v, std::uint64_t cliques, Vertex size) {
      Credit& slot = recent_[v & (recent_.size() - 1)];
      if (slot.vertex != v || slot.cliques > ~cliques) pass_on(std::exchange(slot, {v, 0, 0}));
      slot.cliques += cliques;
      slot.largest = std::max(slot.largest, size);
    }
    void add(Vertex v, const BigCount& cliques, Vertex size) {
      const bool is_few = cliques.limbs().size() == 1;
      if (!is_few) many_[v] += cliques;
      add(v, is_few ? cliques.limbs()[0] : 0, size);
    }

    BigCount unvisited_total;  // The cliques that were counted in bulk, not taken in families.
    SctLeafSizes leaf_sizes;
    std::vector<Counts::OfVertex> by_column;  // Scratch space for leaves.

   private:
    friend class VertexCounter;

    struct Credit {
      Vertex vertex = 0;
      Vertex largest = 0;
      std::uint64_t cliques = 0;
    };

    void pass_on(Credit credit);
    void apply(Credit credit);

    Row* rows_;
    std::vector<Credit> recent_;
    std::array<Credit, 16> leaving_{};  // Each waits here while its row is prefetched.
    std::size_t passed_on_ = 0;
    std::unordered_map<Vertex, BigCount> many_;  // What does not fit in a row.
  };

  Thread& local() { return threads_.local(*this); }

  Selection selection_;
  Vertex vertex_count_;
  std::size_t recent_vertices_;
  Zeroed<Row> rows_;
  PerThread<Thread> threads_;
  ComponentCaches<VertexTally> caches_;
  ComponentCaches<VertexSizeTally> caches_by_size_;
};

}  // namespace parmce
