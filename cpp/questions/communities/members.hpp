#pragma once

#include <array>

#include "base/sink.hpp"
#include "base/threads/per_thread.hpp"
#include "base/threads/stop.hpp"
#include "graph/adjacency.hpp"
#include "questions/communities/union_find.hpp"

namespace parmce {

struct Communities {
  std::vector<Adjacency> shelves;  // Each has a list for some of them, so threads can share them.

  // Each as if it were a clique.
  void send(CliqueSink& sink, const StopFlag& stop) const;
};

// Collects the vertices of classes, which must not change meanwhile.
class MemberCollector {
 public:
  explicit MemberCollector(Vertex vertex_count) : latest_(vertex_count) {}

  // Threads may call it at once, and as often as they like for the same pair.
  void add(UnionFind::Id community, Vertex v) {
    if (latest_[v].load(std::memory_order_relaxed) == community + 1) return;
    latest_[v].store(community + 1, std::memory_order_relaxed);
    pairs_.local()[community % kBuckets].push_back(Word{community} << 32 | v);
  }

  Communities finish(const StopFlag& stop);

 private:
  static constexpr std::size_t kBuckets = 251;

  Zeroed<std::atomic<UnionFind::Id>> latest_;  // Of each vertex, from 1. It stops most repeats.
  PerThread<std::array<std::vector<Word>, kBuckets>> pairs_;
};

}  // namespace parmce
