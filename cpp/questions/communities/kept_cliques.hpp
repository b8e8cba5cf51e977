#pragma once

#include <deque>
#include <functional>

#include "base/memory/buffer.hpp"
#include "base/threads/per_thread.hpp"
#include "questions/communities/cluster.hpp"
#include "questions/communities/stage.hpp"

namespace parmce {

// With their places in the indexes, and in the tables of percolation.cpp.
inline constexpr std::uint64_t kBytesPerClique = 14;
inline constexpr std::uint64_t kBytesPerCluster = 112;

// In bytes, for the cliques together with all that is later made of them.
struct Allowance {
  std::uint64_t unestimated;  // Beyond this one thread calls `estimate`, which may throw.
  std::uint64_t kept;         // Beyond this they are only measured.
  std::uint64_t measured;     // Beyond this the search ends with TooManyCliques.
  std::function<void()> estimate;
};

struct TooManyCliques : std::exception {};

// Keeps cliques as they come, at a word each.
class KeptCliques final : public CliqueSink {
 public:
  KeptCliques(std::size_t k, Allowance allowance, CommunityProgress& progress);

  void take(const CliqueFamily& family) override;
  void take_knot(std::span<const Vertex> stem, std::span<const Vertex> joiners);
  void finish() override;

  bool has_all() const { return bytes_ <= allowance_.kept; }
  std::span<const Cluster> clusters() const { return clusters_; }  // After `finish`.

 private:
  // Memory that never moves.
  template <class T>
  class Pile {
   public:
    std::span<T> make_room(std::size_t count);

   private:
    std::vector<Buffer<T>> chunks_;
    std::span<T> room_;
  };

  struct Thread {
    Pile<Vertex> vertices;
    Pile<Word> choices;
    std::deque<Cluster> clusters;
    std::uint64_t untold_bytes = 0;
  };

  std::size_t keep(const CliqueFamily& family, Thread& own) const;
  void measure(Thread& own, std::size_t cliques, std::size_t clusters, std::size_t vertices);
  void tell(Thread& own);

  std::size_t k_;
  Allowance allowance_;
  CommunityProgress& progress_;
  PerThread<Thread> threads_;
  Buffer<Cluster> clusters_;
  alignas(128) std::atomic<std::uint64_t> bytes_ = 0;
};

}  // namespace parmce
