// The best cliques that a search has found so far: the top N, or the best for each vertex.
//
// A vertex's holder is the clique that a new one must beat for that vertex's sake: its own best, or
// for every vertex the N-th best of all. Its bar is that clique's coarse score.
#pragma once

#include <atomic>
#include <optional>

#include "base/sink.hpp"
#include "base/threads/per_thread.hpp"
#include "graph/place_table.hpp"
#include "graph/ranking/ranked_graph.hpp"
#include "search/top/coarse_scoring.hpp"
#include "search/top/top_list.hpp"

namespace parmce {

// It must be sent only maximal cliques, and may get one again. Of two with the same score, the
// first in sorted order wins. That is the one with the least vertex that only one of them has.
class Leaderboard final : public CliqueSink {
 public:
  static constexpr std::int64_t kNoBar = -1;

  // Without `top`, it keeps the best for each of the names below `vertex_count` that `graph` has.
  Leaderboard(const CoarseScoring& scoring, std::optional<std::uint64_t> top,
              const RankedGraph& graph, Vertex vertex_count);

  void take(const CliqueFamily& family) override;

  bool is_by_vertex() const { return !top_; }
  std::int64_t bar(Vertex v) const {
    return places_[v & mask_].bar.load(std::memory_order_acquire);
  }
  // For a node whose vertices are `size` members and then some candidates. If a clique of it might
  // win a tie at this bar, the candidate to branch on: one that the tie is for, or else the least.
  std::optional<Vertex> branch_for_ties(std::span<const Vertex> vertices, std::size_t size,
                                        std::int64_t bar);

  // Best first, and each once. Only while no thread is at work. They last as long as the board.
  std::vector<std::span<const Vertex>> ranking();

  const CoarseScoring& scoring;

 private:
  // Each place has room for a copy of its holder, which is no longer than its vertex's list. So a
  // better clique needs no memory, and leaves none to be freed.
  struct alignas(32) Place {
    std::atomic<std::int64_t> bar = kNoBar;
    // These two settle most ties without the lock. The ticket tells one holder from another.
    std::atomic<std::uint64_t> ticket = 0;
    std::atomic<Vertex> first_member = 0;
    std::atomic<Vertex> unlocked_size = 0;  // The holder's size, or kNoVertex while it is locked.
    Vertex* members = nullptr;
  };
  class Locked;

  struct Thread {
    explicit Thread(const Scoring& scoring) : scorer(scoring) {}
    Scorer scorer;
    std::uint64_t offers = 0;
    std::vector<Vertex> shared;
    std::vector<Vertex> members;
    std::vector<Vertex> concerned;
    Buffer<Word> choices;
    std::optional<PlaceTable> tied;  // The vertices that are tested for a tie.
    std::vector<std::uint64_t> unbeaten;
  };

  Weight score_at(Vertex place) const;
  void offer(Thread& thread, std::size_t index);
  std::vector<std::span<const Vertex>> distinct_holders() const;

  Vertex vertex_count_;
  Vertex mask_;  // From a vertex to its place. It is 0 where all share one.
  std::vector<Place> places_;
  // By place, the members that a clique needs to reach the bar, up to 255. Nearly every clique is
  // turned away by these, which fit the cache.
  std::vector<std::atomic<std::uint8_t>> fewest_members_;
  Buffer<Vertex> holders_;
  std::vector<Weight> exact_scores_;  // By place, if the bars are rounded.
  std::optional<TopList> top_;        // Under the lock of the one place.
  PerThread<Thread> threads_;
};

}  // namespace parmce
