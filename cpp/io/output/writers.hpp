// The sinks that turn cliques into blocks. Each thread formats into a block of its own.
#pragma once

#include <atomic>

#include "base/threads/per_thread.hpp"
#include "graph/labels/label_keys.hpp"
#include "io/output/family_table.hpp"
#include "io/output/line_format.hpp"

namespace parmce {

class BlockSink : public CliqueSink {
 public:
  BlockSink(BlockOutlet& outlet, std::size_t block_bytes)
      : outlet_(outlet), block_bytes_(block_bytes) {}

  void tick() override { local().out.flush_if_stale(); }
  void finish() override {
    threads_.for_each([](Thread& thread) { thread.out.flush(); });
  }
  std::uint64_t cliques() {
    std::uint64_t total = 0;
    threads_.for_each([&](const Thread& thread) { total += thread.cliques; });
    return total;
  }

 protected:
  struct Thread {
    Thread(BlockOutlet& outlet, std::size_t block_bytes) : out(outlet, block_bytes) {}
    BlockWriter out;
    FamilyMembers family;
    FamilyTable table;
    std::vector<Vertex> members;
    // Of CSV's cliques in `members`. They are numbered together, since threads share the counter.
    std::vector<std::size_t> ends;
    std::uint64_t cliques = 0;
  };

  Thread& local() { return threads_.local(outlet_, block_bytes_); }

  PerThread<Thread> threads_;

 private:
  BlockOutlet& outlet_;
  std::size_t block_bytes_;
};

class LineWriter final : public BlockSink {
 public:
  // Without an `order`, the vertices are numbered in label order.
  LineWriter(const LineFormat& format, BlockOutlet& outlet, std::size_t block_bytes, bool has_avx2,
             const LabelKeys* order = nullptr)
      : BlockSink(outlet, block_bytes), format_(format), has_avx2_(has_avx2), order_(order) {}

  void take(const CliqueFamily& family) override;
  void tick() override;
  void finish() override;

 private:
  void write_rows(Thread& thread);

  const LineFormat& format_;
  bool has_avx2_;
  const LabelKeys* order_;
  alignas(128) std::atomic<std::uint64_t> numbered_ = 0;
};

// Writes vertex numbers, for NumPy.
class ArrayWriter final : public BlockSink {
 public:
  using BlockSink::BlockSink;
  void take(const CliqueFamily& family) override;
};

}  // namespace parmce
