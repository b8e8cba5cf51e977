#include "graph/ranking/lone_edges.hpp"

#include <bit>

#include "base/bits.hpp"
#include "base/threads/per_thread.hpp"
#include "graph/build/builder.hpp"
#include "graph/intersect.hpp"
#include "graph/ranking/edge_sample.hpp"

namespace parmce {
namespace {

constexpr std::size_t kRootsPerTask = 64;

// A set of edges, each known by its place in the lists of higher neighbours. Threads share it.
class EdgeSet {
 public:
  explicit EdgeSet(const Adjacency& higher)
      : first_(higher.targets.data()), words_(words_for(higher.targets.size())) {}

  bool has(const Vertex& entry) const { return has_bit(words_.data(), &entry - first_); }
  void add(const Vertex& entry) {
    const std::size_t place = &entry - first_;
    Word* const word = &words_[place / kWordBits];
    if ((__atomic_load_n(word, __ATOMIC_RELAXED) & bit_of(place)) != 0) return;
    __atomic_fetch_or(word, bit_of(place), __ATOMIC_RELAXED);
  }

 private:
  const Vertex* first_;
  std::vector<Word> words_;
};

// Says quickly that a list has none of some vertices. It stays in the cache of any graph, and so on
// a large one it may raise a false alarm.
class Sieve {
 public:
  explicit Sieve(Vertex vertex_count)
      : marks_(std::bit_ceil(std::min(vertex_count, Vertex{1} << 17))) {}

  void set(std::span<const Vertex> vertices, bool marked) {
    const std::span marks(marks_);
    for (const Vertex v : vertices) marks[v & (marks.size() - 1)] = marked;
  }
  bool may_hold(Vertex v) const { return marks_[v & (marks_.size() - 1)] != 0; }

  // Up to kStride - 1 more vertices after the list are read, and may raise a false alarm too.
  static constexpr std::size_t kStride = kSpareEntries;
  bool may_hold_any(std::span<const Vertex> list) const {
    const std::uint8_t* const marks = marks_.data();
    const Vertex mask = marks_.size() - 1;
    std::uint8_t any = 0;
    for (std::size_t done = 0; done < list.size(); done += kStride) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < kStride; ++i) any |= marks[list.data()[done + i] & mask];
    }
    return any != 0;
  }

 private:
  std::vector<std::uint8_t> marks_;
};

// Finds each triangle once, from its lowest corner.
void add_triangles(const Adjacency& higher, Vertex v, Sieve& sieve, EdgeSet& in_triangles) {
  const std::span<const Vertex> own = higher[v];
  if (own.size() < 2) return;
  const Vertex* const targets = higher.targets.data();
  const Vertex* const end = targets + higher.targets.size();
  sieve.set(own, true);
  for (const Vertex& u : own) {
    constexpr std::ptrdiff_t kAhead = 12;
    if (end - &u > 2 * kAhead) {
      __builtin_prefetch(&higher.offsets[(&u)[2 * kAhead]]);
      __builtin_prefetch(targets + higher.offsets[(&u)[kAhead]]);
      __builtin_prefetch(targets + higher.offsets[(&u)[kAhead] + 1]);
    }
    const std::span<const Vertex> list = higher[u];
    if (!sieve.may_hold_any(list)) continue;
    for (const Vertex& w : list) {
      if (!sieve.may_hold(w)) continue;
      const auto in_own = std::ranges::lower_bound(own, w);
      if (in_own == own.end() || *in_own != w) continue;
      for (const Vertex* edge : {&u, &w, &*in_own}) in_triangles.add(*edge);
    }
  }
  sieve.set(own, false);
}

void add_triangles(const Adjacency& higher, EdgeSet& in_triangles, const StopFlag& stop) {
  PerThread<Sieve> sieves;
  parallel_blocks(higher.size(), kRootsPerTask, [&](std::size_t begin, std::size_t end) {
    Sieve& sieve = sieves.local(higher.size());
    for (Vertex v = begin; v < end; ++v) {
      stop.check();
      add_triangles(higher, v, sieve, in_triangles);
    }
  });
}

// The same for a dense graph, where two rows of bits are far shorter than two lists.
void add_triangles_by_rows(const RankedGraph& graph, EdgeSet& in_triangles, const StopFlag& stop) {
  const std::size_t words = words_for(graph.size());
  std::vector<Word> rows(graph.size() * words);
  parallel_blocks(graph.size(), kRootsPerTask, [&](std::size_t begin, std::size_t end) {
    for (Vertex v = begin; v < end; ++v) {
      for (const Vertex u : (*graph.neighbors)[v]) set_bit(&rows[v * words], u);
    }
  });
  parallel_tasks(graph.size(), [&](Vertex v) {
    stop.check();
    for (const Vertex& u : graph.higher[v]) {
      Word common = 0;
      for (std::size_t w = 0; w < words; ++w) common |= rows[v * words + w] & rows[u * words + w];
      if (common != 0) in_triangles.add(u);
    }
  });
}

}  // namespace

double lone_share(const Adjacency& neighbors, const KeptEntries& higher) {
  // A small graph gets fewer samples, or they would take a fifth of its search.
  const int samples = std::clamp<std::size_t>(neighbors.targets.size() / 32, 16, 96);
  // Without the triangles, a search spends this much on each vertex, which finding them repeats.
  constexpr double kEntriesPerVertex = 2 * kEntriesPerList;
  const auto edges = static_cast<double>(neighbors.targets.size() + 1) / 2;
  double all = samples * kEntriesPerVertex * neighbors.size() / edges;
  double lone = 0;
  sample_edges(neighbors, samples, [&](Vertex v, Vertex u) {
    bool is_lone = true;
    intersect(neighbors[v], neighbors[u], [&](auto, auto) { is_lone = false; });
    const double cost = 2 * kEntriesPerList + higher.count(v) + higher.count(u);
    all += cost;
    lone += is_lone ? cost : 0;
  });
  return lone / all;
}

std::unique_ptr<RankedGraph> without_lone_edges(const RankedGraph& graph, const StopFlag& stop) {
  const Adjacency& higher = graph.higher;
  EdgeSet in_triangles(higher);
  // The rows then take no more memory than the lists.
  if (graph.size() * words_for(graph.size()) <= higher.targets.size()) {
    add_triangles_by_rows(graph, in_triangles, stop);
  } else {
    add_triangles(higher, in_triangles, stop);
  }

  const auto is_kept = [&](Vertex, const Vertex& entry) { return in_triangles.has(entry); };
  auto rest = std::make_unique<RankedGraph>();
  rest->names = graph.names;
  rest->higher = KeptEntries(higher, is_kept, stop).lists();
  rest->neighbors = std::make_shared<Adjacency>(both_directions(rest->higher, stop));
  return rest;
}

}  // namespace parmce
