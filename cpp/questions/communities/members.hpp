#pragma once

#include <array>

#include "base/sink.hpp"
#include "base/threads/per_thread.hpp"
#include "base/threads/stop.hpp"
#include "graph/adjacency.hpp"
#include "questions/communities/union_find.hpp"

namespace parmce {

struct Communities {
  // A list of vertices for each community, in buckets so that threads can work on them in parallel.
  std::vector<Adjacency> buckets;

  // Sends each community to the sink as if it were a clique.
  void send(CliqueSink& sink, const StopFlag& stop) const;
};

// Groups (community, vertex) pairs by community. A community is named by its root in the
// union-find, so all joins must be over.
class MemberCollector {
 public:
  explicit MemberCollector(Vertex vertex_count) : latest_(vertex_count) {}

  // Thread-safe. The same pair may be added any number of times.
  void add(UnionFind::Id community, Vertex v) {
    if (latest_[v].load(std::memory_order_relaxed) == community + 1) return;
    latest_[v].store(community + 1, std::memory_order_relaxed);
    pairs_.local()[community % kBuckets].push_back(Word{community} << 32 | v);
  }

  Communities finish(const StopFlag& stop);

 private:
  static constexpr std::size_t kBuckets = 251;

  // The community that each vertex was last added to, plus 1. It filters out most repeated pairs.
  Zeroed<std::atomic<UnionFind::Id>> latest_;
  PerThread<std::array<std::vector<Word>, kBuckets>> pairs_;
};

}  // namespace parmce
