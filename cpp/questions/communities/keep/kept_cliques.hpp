#pragma once

#include <deque>
#include <functional>

#include "base/memory/buffer.hpp"
#include "base/threads/per_thread.hpp"
#include "questions/communities/clique_group.hpp"
#include "questions/communities/progress.hpp"

namespace parmce {

// With their places in the indexes, and in the tables of percolation.cpp.
inline constexpr std::uint64_t kBytesPerClique = 14;
inline constexpr std::uint64_t kBytesPerGroup = 112;

// In bytes, for the cliques together with all that is later made of them.
struct MemoryLimits {
  std::uint64_t estimate_above;  // Beyond this one thread calls `estimate`, which may throw.
  std::uint64_t keep_up_to;      // Beyond this they are only measured.
  std::uint64_t fail_above;      // Beyond this the search ends with TooManyCliques.
  std::function<void()> estimate;
};

struct TooManyCliques : std::exception {};

// Keeps cliques as they come, at a word each.
class KeptCliques final : public CliqueSink {
 public:
  KeptCliques(std::size_t k, MemoryLimits limits, CommunityProgress& progress);

  void take(const CliqueFamily& family) override;
  void take_knot(std::span<const Vertex> stem, std::span<const Vertex> candidates);
  void finish() override;

  bool has_all() const { return bytes_ <= limits_.keep_up_to; }
  std::span<const CliqueGroup> groups() const { return groups_; }  // After `finish`.

 private:
  // Memory that never moves.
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
