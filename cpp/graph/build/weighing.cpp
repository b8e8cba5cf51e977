// The lists are built without weights, so that a graph that has none pays nothing. Each pair then
// finds its two entries by binary search.
#include "graph/build/weighing.hpp"

#include <algorithm>
#include <mutex>

#include "base/errors.hpp"
#include "base/threads/parallel.hpp"
#include "graph/filter.hpp"

namespace parmce {
namespace {

constexpr std::size_t kEntriesPerTask = 1 << 14;
constexpr std::size_t kPairsPerChunk = VertexBlock::kCapacity / 2;

// `cells` has one for each entry. Calls visit(cell, pair) for both entries of each pair that is an
// edge. Pair i of chunk c has the number c * kPairsPerChunk + i.
template <class Visit>
void for_each_entry(const Adjacency& neighbors, const PairChunks& chunks,
                    std::span<std::uint64_t> cells, const Visit& visit, const StopFlag& stop) {
  constexpr std::size_t kBatch = 256;  // Found before any is visited: an atomic waits for its line.
  parallel_tasks(chunks.size(), [&](std::size_t chunk) {
    const std::span<const Vertex> ends = chunks[chunk].ends;
    std::vector<std::pair<std::uint64_t*, std::uint64_t>> found;
    for (std::size_t begin = 0; begin < ends.size(); begin += kBatch) {
      stop.check();
      found.clear();
      for (std::size_t i = begin; i < std::min(begin + kBatch, ends.size()); ++i) {
        const std::span<const Vertex> list = neighbors.of_each(ends, i);
        const Vertex other = ends[i ^ 1];
        const auto place = std::ranges::lower_bound(list, other);
        if (place == list.end() || *place != other) continue;
        found.emplace_back(&cells[&*place - neighbors.targets.data()],
                           chunk * kPairsPerChunk + i / 2);
        __builtin_prefetch(found.back().first, 1);
      }
      for (const auto& [cell, pair] : found) visit(cell, pair);
    }
  });
}

// Entry i weighs decimal_of(codes[i]). The weights take the memory of the codes.
template <class DecimalOf>
EdgeWeights in_common_unit(Buffer<std::uint64_t> codes, const DecimalOf& decimal_of,
                           const StopFlag& stop) {
  // In a loop of their own, so that their cache misses overlap.
  const auto decimals_of = [&](std::span<const std::uint64_t> some) {
    std::vector<Decimal> decimals(some.size());
    std::ranges::transform(some, decimals.begin(), decimal_of);
    return decimals;
  };
  std::mutex mutex;
  int unit = std::numeric_limits<int>::max();
  Decimal greatest;
  parallel_blocks(codes.size(), kEntriesPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    int lowest = std::numeric_limits<int>::max();
    Decimal most;
    for (const Decimal weight : decimals_of(std::span(codes).subspan(begin, end - begin))) {
      if (weight.digits != 0) lowest = std::min(lowest, int{weight.exponent});
      most = std::max(most, weight);
    }
    const std::scoped_lock lock(mutex);
    unit = std::min(unit, lowest);
    greatest = std::max(greatest, most);
  });

  EdgeWeights weights{std::move(codes), {}, greatest.digits == 0 ? 0 : unit};
  weights.most = greatest.in_unit(weights.exponent);
  if (weights.most >> 64 != 0) weights.high.resize(weights.low.size());
  constexpr Weight kBothEndsLimit = 2 * kWeightLimit;
  Weight total = 0;
  parallel_blocks(weights.low.size(), kEntriesPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    const std::vector<Decimal> decimals =
        decimals_of(std::span(weights.low).subspan(begin, end - begin));
    Weight sum = 0;
    for (std::size_t i = begin; i < end; ++i) {
      const Weight weight = decimals[i - begin].in_unit(weights.exponent);
      sum += weight;
      if (sum >= kBothEndsLimit) throw InputError(kWideWeights);
      weights.low[i] = static_cast<std::uint64_t>(weight);
      if (!weights.high.empty()) weights.high[i] = static_cast<std::uint64_t>(weight >> 64);
    }
    const std::scoped_lock lock(mutex);
    if (sum >= kBothEndsLimit - total) throw InputError(kWideWeights);
    total += sum;
  });
  return weights;
}

}  // namespace

EdgeWeights greatest_weights(const Adjacency& neighbors, const PairChunks& pairs,
                             const StopFlag& stop) {
  // A weight is too wide for an atomic, so each entry holds the number of its best pair.
  constexpr std::uint64_t kNoPair = ~std::uint64_t{0};
  const auto weight_of = [&](std::uint64_t pair) {
    if (pair == kNoPair) return Decimal();
    const std::span<const Decimal> weights = pairs[pair / kPairsPerChunk].weights;
    return pair % kPairsPerChunk < weights.size() ? weights[pair % kPairsPerChunk] : Decimal();
  };
  Buffer<std::uint64_t> best(neighbors.targets.size(), kNoPair);
  const auto offer = [&](std::uint64_t* cell, std::uint64_t pair) {
    std::uint64_t held = kNoPair;
    while (!__atomic_compare_exchange_n(cell, &held, pair, false, __ATOMIC_RELAXED,
                                        __ATOMIC_RELAXED) &&
           weight_of(held) < weight_of(pair)) {
    }
  };
  for_each_entry(neighbors, pairs, best, offer, stop);
  return in_common_unit(std::move(best), weight_of, stop);
}

void count_repeats(Graph& graph, const PairChunks& pairs, const Joining& joining,
                   const StopFlag& stop) {
  const Adjacency all = std::move(graph.neighbors);
  Buffer<std::uint64_t> counts(all.targets.size(), 0);
  const auto count = [](std::uint64_t* cell, std::uint64_t /*pair*/) {
    __atomic_fetch_add(cell, 1, __ATOMIC_RELAXED);
  };
  for_each_entry(all, pairs, counts, count, stop);
  for (const PairChunk& chunk : pairs) chunk.release();

  Adjacency& kept = graph.neighbors = {};
  kept.offsets.reserve(all.offsets.size());
  kept.targets.reserve(
      std::ranges::count_if(counts, [&](auto n) { return joining.keeps_count(n); }));
  for (Vertex v = 0; v < all.size(); ++v) {
    stop.check();
    for (EdgeIndex i = all.offsets[v]; i < all.offsets[v + 1]; ++i) {
      if (!joining.keeps_count(counts[i])) continue;
      counts[kept.targets.size()] = counts[i];
      kept.targets.push_back(all.targets[i]);
    }
    kept.offsets.push_back(kept.targets.size());
  }
  if (!joining.keeps_weights) return;
  counts.resize(kept.targets.size());
  counts.shrink_to_fit();
  const auto decimal_of = [](std::uint64_t times) { return Decimal::of(times); };
  graph.edge_weights = in_common_unit(std::move(counts), decimal_of, stop);
}

EdgeWeights subgraph_weights(const Adjacency& neighbors, const EdgeWeights& weights,
                             std::span<const Vertex> vertices, const Adjacency& smaller,
                             const StopFlag& stop) {
  Buffer<EdgeIndex> entries(smaller.targets.size());
  parallel_blocks(smaller.size(), kListsPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (Vertex v = begin; v < end; ++v) {
      EdgeIndex entry = neighbors.offsets[vertices[v]];
      for (EdgeIndex i = smaller.offsets[v]; i < smaller.offsets[v + 1]; ++i) {
        while (neighbors.targets[entry] != vertices[smaller.targets[i]]) ++entry;
        entries[i] = entry;
      }
    }
  });
  const auto decimal_of = [&](EdgeIndex i) { return Decimal::of(weights[i], weights.exponent); };
  return in_common_unit(std::move(entries), decimal_of, stop);
}

}  // namespace parmce
