// Writing each arc straight to its vertex's list would miss the cache every time. So arcs first go
// to about a thousand buckets of consecutive vertices, and each bucket is then sorted in cache.
#include "graph/build/builder.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstring>
#include <string>

#include "base/errors.hpp"
#include "base/machine.hpp"
#include "base/threads/parallel.hpp"
#include "base/threads/per_thread.hpp"
#include "graph/build/limits.hpp"
#include "graph/build/projection.hpp"
#include "graph/build/weighing.hpp"
#include "graph/vertex_set.hpp"

namespace parmce {
namespace {

constexpr int kBucketCountBits = 9;  // Few enough write streams for the cache and the TLB.
constexpr int kLeastPlaceBits = 6;   // A bucket costs two allocations, so it gets 64 vertices.
constexpr std::size_t kRankSortLength = 64;  // Up to here, n² vector comparisons beat a radix sort.
constexpr std::size_t kPollInterval = 1 << 20;  // Steps between looks at the stop flag.
constexpr std::size_t kVerticesPerTask = 1 << 10;

using Place = std::uint16_t;  // Of a vertex within its bucket.

template <class Body>
void for_each_polling(std::size_t begin, std::size_t end, const StopFlag& stop, const Body& body) {
  while (begin < end) {
    stop.check();
    for (const std::size_t pause = std::min(end, begin + kPollInterval); begin < pause; ++begin) {
      body(begin);
    }
  }
}

// Writes each value at its rank, with no branch to mispredict. Equal values share a place.
std::size_t rank_sort_unique(std::span<const Vertex> list, Vertex* out) {
  using Lanes = std::int32_t __attribute__((vector_size(16)));
  constexpr Vertex kSignBit = 1U << 31;  // Baseline x86 compares only signed lanes.
  const std::size_t size = list.size();
  std::array<std::int32_t, kRankSortLength + 4> keys;
  std::array<Vertex, kRankSortLength + 4> ranked;
  for (std::size_t i = 0; i < size; ++i) keys[i] = static_cast<std::int32_t>(list[i] ^ kSignBit);
  std::fill_n(keys.begin() + size, 4, std::numeric_limits<std::int32_t>::max());
  std::fill_n(ranked.begin(), size, kNoVertex);
  for (std::size_t i = 0; i < size; i += 4) {
    Lanes four;
    std::memcpy(&four, &keys[i], sizeof four);
    Lanes ranks{};
    for (std::size_t j = 0; j < size; ++j) ranks -= four > keys[j];
    for (int lane = 0; lane < 4; ++lane) ranked[ranks[lane]] = four[lane] ^ kSignBit;
  }
  std::size_t kept = 0;
  for (std::size_t i = 0; i < size; ++i) {
    out[kept] = ranked[i];
    kept += ranked[i] != kNoVertex;
  }
  return kept;
}

// Sorts by bytes, to and fro between the two arrays. Returns the one that holds the result.
Vertex* radix_sort(Vertex* from, Vertex* to, std::size_t size, const StopFlag& stop) {
  const Vertex bits = std::reduce(from, from + size, Vertex{0}, std::bit_or());
  for (int shift = 0; shift < static_cast<int>(std::bit_width(bits)); shift += 8) {
    std::array<std::size_t, 256> next{};
    for (std::size_t i = 0; i < size; ++i) ++next[(from[i] >> shift) & 255];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), std::size_t{0});
    for_each_polling(0, size, stop,
                     [&](std::size_t i) { to[next[(from[i] >> shift) & 255]++] = from[i]; });
    std::swap(from, to);
  }
  return from;
}

// Writes the distinct values of `list` in order to `out`, which is as long, and counts them.
std::size_t sort_unique(std::span<Vertex> list, Vertex* out, const StopFlag& stop) {
  const Vertex* sorted = list.data();
  if (!std::ranges::is_sorted(list)) {
    if (list.size() <= kRankSortLength) return rank_sort_unique(list, out);
    sorted = radix_sort(list.data(), out, list.size(), stop);
  }
  if (sorted == out) return std::unique(out, out + list.size()) - out;
  return std::unique_copy(sorted, sorted + list.size(), out) - out;
}

// Turns arcs into sorted lists without repeats.
class ListBuilder {
 public:
  ListBuilder(Vertex vertex_count, const StopFlag& stop)
      : vertex_count_(vertex_count),
        shift_(std::clamp<int>(static_cast<int>(std::bit_width(vertex_count)) - kBucketCountBits,
                               kLeastPlaceBits, std::numeric_limits<Place>::digits)),
        bucket_count_((vertex_count >> shift_) + 1),
        stop_(stop) {}

  // arcs_of(chunk, emit) calls emit(from, to) for each arc of that chunk. It runs twice for each
  // chunk, and then release(chunk) does.
  template <class Arcs, class Release>
  Adjacency build(std::size_t chunks, const Arcs& arcs_of, const Release& release) {
    std::vector<std::vector<EdgeIndex>> next(chunks);
    parallel_tasks(chunks, [&](std::size_t chunk) {
      stop_.check();
      next[chunk].resize(bucket_count_);
      arcs_of(chunk, [counts = next[chunk].data(), shift = shift_](Vertex from, Vertex) {
        ++counts[from >> shift];
      });
    });
    lay_out_buckets(next);
    parallel_tasks(chunks, [&](std::size_t chunk) {
      stop_.check();
      arcs_of(chunk, [slots = next[chunk].data(), shift = shift_, targets = lists_.targets.data(),
                      places = places_.data()](Vertex from, Vertex to) {
        const EdgeIndex slot = slots[from >> shift]++;
        targets[slot] = to;
        places[slot] = static_cast<Place>(from & ((1U << shift) - 1));
      });
      release(chunk);
    });
    parallel_tasks(bucket_count_, [&](std::size_t bucket) { sort_bucket(bucket); });
    places_ = Buffer<Place>();
    close_gaps();
    return std::move(lists_);
  }

  EdgeIndex arc_count() const { return bucket_starts_.back(); }  // Repeats included.

 private:
  std::size_t first_vertex(std::size_t bucket) const {
    return std::min<std::size_t>(bucket << shift_, vertex_count_);
  }

  // Turns each chunk's count for a bucket into the slot of its first arc there.
  void lay_out_buckets(std::vector<std::vector<EdgeIndex>>& counts) {
    EdgeIndex total = 0;
    for (std::size_t bucket = 0; bucket < bucket_count_; ++bucket) {
      bucket_starts_.push_back(total);
      for (auto& chunk : counts) total += std::exchange(chunk[bucket], total);
    }
    bucket_starts_.push_back(total);
    lists_.offsets.resize(std::size_t{vertex_count_} + 1);
    lists_.targets.resize(total);
    places_.resize(total);
  }

  // Leaves the bucket's lists back to back at its start, and their lengths in the offsets.
  void sort_bucket(std::size_t bucket) {
    const EdgeIndex begin = bucket_starts_[bucket];
    const EdgeIndex end = bucket_starts_[bucket + 1];
    const std::size_t first = first_vertex(bucket);
    std::vector<EdgeIndex> next(first_vertex(bucket + 1) - first);
    for_each_polling(begin, end, stop_, [&](std::size_t i) { ++next[places_[i]]; });
    std::exclusive_scan(next.begin(), next.end(), next.begin(), EdgeIndex{0});
    Buffer<Vertex> unsorted(end - begin);
    for_each_polling(begin, end, stop_,
                     [&](std::size_t i) { unsorted[next[places_[i]]++] = lists_.targets[i]; });
    Vertex* out = lists_.targets.data() + begin;
    for (std::size_t place = 0, start = 0; place < next.size(); start = next[place++]) {
      const auto list = std::span(unsorted).subspan(start, next[place] - start);
      out += lists_.offsets[first + place] = sort_unique(list, out, stop_);
    }
  }

  void close_gaps() {
    lists_.offsets.back() = 0;
    const EdgeIndex total = lists_.offsets.back() = exclusive_sums(std::span(lists_.offsets));
    if (total == arc_count()) return;
    // Worth a copy only if it frees much, since for a moment both arrays exist.
    Buffer<Vertex> smaller(total < arc_count() / 4 * 3 ? total : 0);
    const auto move_bucket = [&](Vertex* destination, std::size_t bucket) {
      stop_.check();
      const EdgeIndex begin = lists_.offsets[first_vertex(bucket)];
      std::memmove(destination + begin, lists_.targets.data() + bucket_starts_[bucket],
                   (lists_.offsets[first_vertex(bucket + 1)] - begin) * sizeof(Vertex));
    };
    if (smaller.empty()) {
      for (std::size_t i = 0; i < bucket_count_; ++i) move_bucket(lists_.targets.data(), i);
      lists_.targets.resize(total);
    } else {
      parallel_tasks(bucket_count_, [&](std::size_t i) { move_bucket(smaller.data(), i); });
      lists_.targets = std::move(smaller);
    }
  }

  Vertex vertex_count_;
  int shift_;
  std::size_t bucket_count_;
  const StopFlag& stop_;
  std::vector<EdgeIndex> bucket_starts_;
  Buffer<Place> places_;
  Adjacency lists_;
};

// With kArcsPerPair = 1 the result keeps direction, and is only a step on the way to a graph.
template <int kArcsPerPair>
Graph join_pairs(Vertex vertex_count, const PairChunks& chunks, bool frees, const StopFlag& stop) {
  ListBuilder builder(vertex_count, stop);
  Graph graph;
  graph.neighbors = builder.build(
      chunks.size(),
      [&](std::size_t chunk, const auto& emit) {
        const std::span<const Vertex> pairs = chunks[chunk].ends;
        for (std::size_t i = 0; i < pairs.size(); i += 2) {
          const Vertex u = pairs[i];
          const Vertex v = pairs[i + 1];
          if (u == v) continue;
          emit(u, v);
          if constexpr (kArcsPerPair == 2) emit(v, u);
        }
      },
      [&](std::size_t chunk) {
        if (frees) chunks[chunk].release();
      });
  for (const PairChunk& chunk : chunks) graph.self_loops += chunk.ends.size() / 2;
  graph.self_loops -= builder.arc_count() / kArcsPerPair;
  graph.duplicate_edges = (builder.arc_count() - graph.neighbors.targets.size()) / kArcsPerPair;
  return graph;
}

// Builds the lists that for_each_neighbor(v, emit) names. It runs twice for each vertex.
template <class Neighbors>
Adjacency gather_lists(Vertex vertex_count, const Neighbors& for_each_neighbor,
                       const StopFlag& stop) {
  Adjacency lists;
  lists.offsets.assign(std::size_t{vertex_count} + 1, 0);
  const std::uint64_t room = memory_limit() / sizeof(Vertex);
  std::atomic<std::uint64_t> total = 0;
  parallel_blocks(vertex_count, kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    EdgeIndex count = 0;
    for (Vertex v = begin; v < end; ++v) {
      stop.check();
      const EdgeIndex before = count;
      for_each_neighbor(v, [&](Vertex) { ++count; });
      lists.offsets[v] = count - before;
    }
    if (total.fetch_add(count) + count > room) throw std::bad_alloc();
  });
  lists.targets.resize(exclusive_sums(std::span(lists.offsets)));
  parallel_blocks(vertex_count, kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    std::vector<Vertex> list;
    for (Vertex v = begin; v < end; ++v) {
      stop.check();
      list.clear();
      for_each_neighbor(v, [&](Vertex w) { list.push_back(w); });
      sort_unique(list, lists.targets.data() + lists.offsets[v], stop);
    }
  });
  return lists;
}

Graph join_chunks(Vertex vertex_count, const PairChunks& chunks, bool frees, bool mutual,
                  const StopFlag& stop) {
  if (!mutual) return join_pairs<2>(vertex_count, chunks, frees, stop);

  Graph graph = join_pairs<1>(vertex_count, chunks, frees, stop);
  const Adjacency arcs = std::move(graph.neighbors);
  const auto answered = [&](Vertex v, const auto& emit) {
    for (const Vertex w : arcs[v]) {
      if (std::ranges::binary_search(arcs[w], v)) emit(w);
    }
  };
  graph.neighbors = gather_lists(vertex_count, answered, stop);
  graph.duplicate_edges += graph.edge_count();  // The second direction of each.
  return graph;
}

// The groups back to back without their end marks, each sorted and free of repeats.
Adjacency separate_groups(VertexBlocks members, std::uint64_t& repeats, const StopFlag& stop) {
  Adjacency groups;
  groups.targets.reserve(members.size());
  std::vector<Vertex> group;
  for (VertexBlock& block : members.blocks) {
    stop.check();
    for (const Vertex member : block.vertices()) {
      if (member != kNoVertex) {
        group.push_back(member);
        continue;
      }
      if (groups.size() == kMaxVertices) throw InputError("more than 2000000000 groups");
      const EdgeIndex start = groups.offsets.back();
      groups.targets.resize(start + group.size());
      const std::size_t size = sort_unique(group, groups.targets.data() + start, stop);
      groups.offsets.push_back(start + size);
      repeats += group.size() - size;
      group.clear();
    }
    block.release();
  }
  return groups;
}

}  // namespace

Graph build_graph(Vertex vertex_count, const PairChunks& pairs, const StopFlag& stop,
                  const Joining& joining) {
  const bool counts = joining.measure == Measure::kRepeats;
  const bool frees = !counts && !joining.keeps_weights;
  Graph graph = join_chunks(vertex_count, pairs, frees, joining.mutual, stop);
  if (counts) {
    count_repeats(graph, pairs, joining, stop);
  } else if (joining.keeps_weights) {
    graph.edge_weights = greatest_weights(graph.neighbors, pairs, stop);
  }
  return graph;
}

Adjacency seconds_by_first(Vertex first_count, const PairChunks& pairs, const StopFlag& stop) {
  const auto arcs = [&](std::size_t chunk, const auto& emit) {
    const std::span<const Vertex> ends = pairs[chunk].ends;
    for (std::size_t i = 0; i < ends.size(); i += 2) emit(ends[i], ends[i + 1]);
  };
  const auto release = [&](std::size_t chunk) { pairs[chunk].release(); };
  return ListBuilder(first_count, stop).build(pairs.size(), arcs, release);
}

Adjacency transposed(const Adjacency& lists, Vertex key_count, const StopFlag& stop,
                     Vertex least_length) {
  constexpr std::size_t kListsPerChunk = 1 << 16;
  const auto arcs = [&](std::size_t chunk, const auto& emit) {
    const std::size_t end = std::min<std::size_t>(lists.size(), (chunk + 1) * kListsPerChunk);
    for (Vertex list = chunk * kListsPerChunk; list < end; ++list) {
      if (lists.degree(list) < least_length) continue;
      for (const Vertex key : lists[list]) emit(key, list);
    }
  };
  const std::size_t chunks = lists.size() / kListsPerChunk + 1;
  return ListBuilder(key_count, stop).build(chunks, arcs, [](std::size_t) {});
}

Adjacency both_directions(const Adjacency& one_way, const StopFlag& stop) {
  constexpr std::size_t kLeastArcsPerChunk = 4096;
  const std::size_t chunks =
      std::min<std::size_t>(one_way.targets.size() / kLeastArcsPerChunk + 1, 256);
  const std::size_t count = one_way.size();
  const auto arcs = [&](std::size_t chunk, const auto& emit) {
    for (Vertex v = count * chunk / chunks; v < count * (chunk + 1) / chunks; ++v) {
      for (const Vertex u : one_way[v]) emit(v, u), emit(u, v);
    }
  };
  return ListBuilder(count, stop).build(chunks, arcs, [](std::size_t) {});
}

Adjacency group_by(std::span<const Vertex> keys, Vertex key_count, const StopFlag& stop) {
  constexpr std::size_t kKeysPerChunk = 1 << 16;
  const auto arcs = [&](std::size_t chunk, const auto& emit) {
    const std::size_t end = std::min(keys.size(), (chunk + 1) * kKeysPerChunk);
    for (Vertex i = chunk * kKeysPerChunk; i < end; ++i) emit(keys[i], i);
  };
  return ListBuilder(key_count, stop).build(keys.size() / kKeysPerChunk + 1, arcs, [](std::size_t) {
  });
}

Graph build_graph_of_groups(Vertex vertex_count, VertexBlocks members, const Joining& joining,
                            const StopFlag& stop) {
  std::uint64_t repeats = 0;
  const Adjacency groups = separate_groups(std::move(members), repeats, stop);
  const Adjacency groups_of = transposed(groups, vertex_count, stop);
  Graph graph;
  if (joining.measure == Measure::kRepeats) {
    const auto name = [](Vertex) { return std::string("the largest group"); };
    graph = project(groups_of, groups.size(), joining, name, stop);
    graph.self_loops = repeats;
    return graph;
  }
  graph.self_loops = repeats;
  const std::uint64_t room = memory_limit() / sizeof(Vertex);
  std::uint64_t pair_count = 0;
  for (Vertex group = 0; group < groups.size(); ++group) {
    const std::uint64_t size = groups.degree(group);
    if (size * (size - 1) > room) throw std::bad_alloc();  // Sooner than by counting its edges.
    pair_count += size * (size - 1) / 2;
  }

  PerThread<VertexSet> sets;
  const auto fellow_members = [&](Vertex v, const auto& emit) {
    VertexSet& fellows = sets.local(vertex_count);
    for (const Vertex group : groups_of[v]) {
      for (const Vertex w : groups[group]) {
        if (!fellows.has(w)) fellows.insert(w);
      }
    }
    for (const Vertex w : fellows.inserted()) {
      if (w != v) emit(w);
    }
    fellows.clear();
  };
  graph.neighbors = gather_lists(vertex_count, fellow_members, stop);
  graph.duplicate_edges = pair_count - graph.edge_count();
  return graph;
}

}  // namespace parmce
