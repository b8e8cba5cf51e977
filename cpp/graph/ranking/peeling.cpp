#include "graph/ranking/peeling.hpp"

#include <atomic>

#include "base/threads/parallel.hpp"

namespace parmce {
namespace {

// An atomic decrement costs about four plain ones, so fewer threads peel faster alone.
constexpr std::size_t kThreadsWorthAtomics = 5;
constexpr std::size_t kRemovalsPerTask = 256;
constexpr std::size_t kListsAhead = 4;
constexpr std::size_t kVerticesPerScan = 1 << 14;

class Peeler {
 public:
  Peeler(const Adjacency& neighbors, const StopFlag& stop)
      : neighbors_(neighbors),
        stop_(stop),
        left_(neighbors.size()),
        degree_(neighbors.size()),
        round_(neighbors.size()),
        removed_(neighbors.size() + std::size_t{1}) {
    parallel_blocks(left_.size(), kVerticesPerScan, [&](std::size_t begin, std::size_t end) {
      for (Vertex v = begin; v < end; ++v) {
        left_[v] = v;
        degree_[v] = neighbors.degree(v);
      }
    });
  }

  // Removes vertices until each one left has more than `level` neighbours. Levels must rise.
  void peel(Vertex level) {
    std::size_t begin = removed_count_;
    start_level(level);
    for (; begin < removed_count_; ++rounds_) {
      stop_.check();
      const std::span<const Vertex> round(&removed_[begin], removed_count_ - begin);
      begin = removed_count_;
      if (round.size() > kRemovalsPerTask && thread_count() >= kThreadsWorthAtomics) {
        remove_in_parallel(round, level);
      } else {
        remove(round, level);
      }
    }
    lowest_left_ = level + 1;
  }

  bool done() const { return removed_count_ == neighbors_.size(); }
  bool remains(Vertex v) const { return degree_[v] >= lowest_left_; }
  Buffer<Vertex> take_rounds() { return std::move(round_); }

 private:
  // Queues the first round of a level, and drops from `left_` what has gone.
  void start_level(Vertex level) {
    std::size_t kept = 0;
    std::size_t removed = removed_count_;
    for (const Vertex v : left_) {
      left_[kept] = removed_[removed] = v;
      kept += degree_[v] > level;
      removed += int{degree_[v] <= level} & int{remains(v)};
    }
    left_.resize(kept);
    removed_count_ = removed;
  }

  void remove(std::span<const Vertex> round, Vertex level) {
    std::size_t removed = removed_count_;
    for (std::size_t i = 0; i < round.size(); ++i) {
      round_[round[i]] = rounds_;
      if (is_beyond_cache_ && i + kListsAhead < round.size()) {
        for (const Vertex u : neighbors_[round[i + kListsAhead]]) __builtin_prefetch(&degree_[u]);
      }
      for (const Vertex u : neighbors_.of_each(round, i)) {
        removed_[removed] = u;
        removed += --degree_[u] == level;
      }
    }
    removed_count_ = removed;
  }

  void remove_in_parallel(std::span<const Vertex> round, Vertex level) {
    std::atomic<std::size_t> removed = removed_count_;
    parallel_blocks(round.size(), kRemovalsPerTask, [&](std::size_t begin, std::size_t end) {
      stop_.check();
      std::vector<Vertex> next;
      for (std::size_t i = begin; i < end; ++i) {
        round_[round[i]] = rounds_;
        for (const Vertex u : neighbors_.of_each(round, i)) {
          if (__atomic_load_n(&degree_[u], __ATOMIC_RELAXED) > level &&
              __atomic_sub_fetch(&degree_[u], 1, __ATOMIC_RELAXED) == level) {
            next.push_back(u);
          }
        }
      }
      std::ranges::copy(next, &removed_[removed.fetch_add(next.size())]);
    });
    removed_count_ = removed;
  }

  const Adjacency& neighbors_;
  const StopFlag& stop_;
  bool is_beyond_cache_ = neighbors_.size() > 1 << 19;  // Whether `degree_` is.
  Buffer<Vertex> left_;
  Buffer<Vertex> degree_;
  Buffer<Vertex> round_;
  Buffer<Vertex> removed_;  // In order of removal, with one spare place for branch-free appends.
  std::size_t removed_count_ = 0;
  Vertex rounds_ = 0;
  Vertex lowest_left_ = 0;
};

}  // namespace

Buffer<Vertex> peeling_rounds(const Adjacency& neighbors, const StopFlag& stop) {
  Peeler peeler(neighbors, stop);
  for (Vertex level = 0; !peeler.done(); ++level) peeler.peel(level);
  return peeler.take_rounds();
}

std::vector<Vertex> core(const Adjacency& neighbors, std::size_t degree, const StopFlag& stop) {
  if (degree >= neighbors.size()) return {};
  Peeler peeler(neighbors, stop);
  if (degree > 0) peeler.peel(degree - 1);
  std::vector<Vertex> vertices;
  for (Vertex v = 0; v < neighbors.size(); ++v) {
    if (peeler.remains(v)) vertices.push_back(v);
  }
  return vertices;
}

}  // namespace parmce
