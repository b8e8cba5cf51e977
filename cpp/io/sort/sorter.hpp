#pragma once

#include <mutex>

#include "base/threads/per_thread.hpp"
#include "base/threads/stop.hpp"
#include "io/sort/held_families.hpp"
#include "io/sort/sorted_run.hpp"

namespace parmce {

struct SortSettings {
  Vertex vertex_count;
  std::uint64_t limit;  // Only so many first cliques are written.
  std::size_t block_bytes;
  std::size_t memory_bytes;
  std::string folder;  // For what does not fit in memory.
};

// Holds cliques back, and then writes them in label order. Every step is parallel:
//
//   1  while the search runs, each thread merges the families that it found into sorted runs
//   2  if the runs are too many, groups of them are merged into longer ones
//   3  ranges of the last merge are written apart, and their blocks leave in order
template <class Order>
class Sorter final : public CliqueSink {
 public:
  // Without a `format` it writes vertex numbers.
  Sorter(Order order, const LineFormat* format, BlockOutlet& outlet, SortSettings settings,
         const StopFlag& stop);

  void take(const CliqueFamily& family) override;
  // Returns how many cliques it had, limit or not. Afterwards it is empty, and may be used again.
  std::uint64_t write();
  void finish() override { out_.flush(); }  // After a `write` that was stopped.
  std::uint64_t written() const { return written_; }

 private:
  struct Thread {
    HeldFamilies held;
    std::uint64_t cliques = 0;
    std::optional<SpillFile> file;
  };

  template <class Source>
  void merge_into_run(std::vector<Source>& sources);
  void make_run(HeldFamilies& held);
  void reduce_runs();
  void write_ranges();
  void write_held(const std::vector<Thread*>& threads);

  Order order_;
  SortedWriter writer_;
  BlockOutlet& outlet_;
  SortSettings settings_;
  const StopFlag& stop_;
  std::size_t held_bytes_;  // By each thread, at most.
  RunStore store_;
  BlockWriter out_;
  PerThread<Thread> threads_;
  std::mutex runs_mutex_;
  std::vector<SortedRun> runs_;
  std::uint64_t written_ = 0;
};

}  // namespace parmce
