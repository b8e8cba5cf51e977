#pragma once

#include <deque>
#include <functional>

#include "base/memory/buffer.hpp"
#include "base/threads/per_thread.hpp"
#include "questions/communities/clique_group.hpp"
#include "questions/communities/progress.hpp"

namespace parmce {

// These include the entries in the indexes, and in the tables of join/percolation.cpp.
inline constexpr std::uint64_t kBytesPerClique = 14;
inline constexpr std::uint64_t kBytesPerGroup = 112;

// Thresholds in bytes, for the cliques together with the tables that are later built from them.
struct MemoryLimits {
  std::uint64_t estimate_above;  // Above this, one thread calls `estimate`, which may throw.
  std::uint64_t keep_up_to;      // Above this, cliques are measured but not stored.
  std::uint64_t fail_above;      // Above this, the search ends with TooManyCliques.
  std::function<void()> estimate;
};

struct TooManyCliques : std::exception {};

// A sink that stores cliques, at one word each, and splits each family into clique groups.
class KeptCliques final : public CliqueSink {
 public:
  KeptCliques(std::size_t k, MemoryLimits limits, CommunityProgress& progress);

  void take(const CliqueFamily& family) override;
  void take_knot(std::span<const Vertex> stem, std::span<const Vertex> candidates);
  void finish() override;

  bool has_all() const { return bytes_ <= limits_.keep_up_to; }
  std::span<const CliqueGroup> groups() const { return groups_; }  // Valid after `finish`.

 private:
  // Allocates from chunks that never move, so that groups can point into them.
  template <class T>
  class BumpAllocator {
   public:
    std::span<T> allocate(std::size_t count);

   private:
    std::vector<Buffer<T>> chunks_;
    std::span<T> free_;
  };

  struct Thread {
    BumpAllocator<Vertex> vertices;
    BumpAllocator<Word> choices;
    std::deque<CliqueGroup> groups;
    // Not yet added to `bytes_`, which all threads share.
    std::uint64_t unpublished_bytes = 0;
  };

  std::size_t keep(const CliqueFamily& family, Thread& own) const;
  void measure(Thread& own, std::size_t cliques, std::size_t groups, std::size_t vertices);
  void publish(Thread& own);

  std::size_t k_;
  MemoryLimits limits_;
  CommunityProgress& progress_;
  PerThread<Thread> threads_;
  Buffer<CliqueGroup> groups_;
  alignas(128) std::atomic<std::uint64_t> bytes_ = 0;
};

}  // namespace parmce
