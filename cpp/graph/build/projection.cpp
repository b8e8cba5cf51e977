// This is a sparse product by rows (Gustavson's), of which only the lower triangle is computed: a
// vertex scans the holders of its items, and counts how often it meets each lower vertex.
//
// Under a threshold of t it uses prefix filtering. A neighbour shares at least t - k items outside
// any k, so the k < t most popular are not scanned, but looked up for the few who reach t - k.
#include "graph/build/projection.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "base/errors.hpp"
#include "base/machine.hpp"
#include "base/memory/zeroed.hpp"
#include "base/threads/parallel.hpp"
#include "base/threads/per_thread.hpp"
#include "graph/build/builder.hpp"

namespace parmce {
namespace {

constexpr std::size_t kRowsPerTask = 128;
constexpr std::uint64_t kStepsPerLookUp = 32;  // A look-up in a candidate's items misses the cache.
// The peak while a graph is built and ranked.
constexpr std::uint64_t kBytesPerEdge = 16;
constexpr std::uint64_t kBytesPerWeightedEdge = 56;

// Not thread-safe: make one for each thread.
class SharedItems {
 public:
  SharedItems(const Adjacency& items_of, const Adjacency& holders, const Joining& joining,
              Vertex least)
      : items_of_(items_of),
        holders_(holders),
        joining_(joining),
        least_(least),
        narrow_(items_of.size()),
        wide_(items_of.size()) {}

  // Calls emit(w, shared) for each neighbour w below v.
  template <class Emit>
  void for_each_lower(Vertex v, const Emit& emit) {
    if (items_of_.degree(v) < least_) return;
    lists_.clear();
    for (const Vertex item : items_of_[v]) {
      lists_.push_back({holders_[item].data(), holders_.degree(item), item});
      __builtin_prefetch(lists_.back().holders);
    }
    const std::size_t skipped = skip_popular();
    // Counters of one byte are four times as likely to be in the cache.
    if (lists_.size() - skipped <= std::numeric_limits<std::uint8_t>::max()) {
      count(v, skipped, &narrow_[0], emit);
    } else {
      count(v, skipped, &wide_[0], emit);
    }
  }

 private:
  struct List {
    const Vertex* holders;
    Vertex size;
    Vertex item;
  };

  // Moves the lists that are not to be scanned to the front, and counts them.
  std::size_t skip_popular() {
    if (least_ == 1) return 0;
    const auto last = lists_.begin() + (least_ - 2);
    std::ranges::nth_element(lists_, last, std::greater(), &List::size);
    // Without this list too, everyone that is met at all needs a look-up.
    std::uint64_t met = 0;
    for (auto list = last + 1; list != lists_.end(); ++list) met += list->size;
    return least_ - (last->size > kStepsPerLookUp * met ? 1 : 2);
  }

  template <class Counter, class Emit>
  void count(Vertex v, std::size_t skipped, Counter* counts, const Emit& emit) {
    const auto scanned = std::span(lists_).subspan(skipped);
    const auto needed = static_cast<Counter>(least_ - skipped);
    candidates_.clear();
    for (const List& list : scanned) {  // Each holds v, which ends its scan.
      for (const Vertex* next = list.holders; *next != v; ++next) {
        if (const Vertex w = *next; ++counts[w] == needed) candidates_.push_back(w);
      }
    }
    for (std::size_t i = 0; i < candidates_.size(); ++i) {
      Vertex shared = counts[candidates_[i]];
      for (const List& list : std::span(lists_).first(skipped)) {
        shared += std::ranges::binary_search(items_of_.of_each(candidates_, i), list.item);
      }
      if (joining_.keeps_count(shared)) emit(candidates_[i], shared);
    }
    for (const List& list : scanned) {
      for (const Vertex* next = list.holders; *next != v; ++next) counts[*next] = 0;
    }
  }

  const Adjacency& items_of_;
  const Adjacency& holders_;
  const Joining& joining_;
  Vertex least_;
  Zeroed<std::uint8_t> narrow_;
  Zeroed<Vertex> wide_;
  std::vector<List> lists_;
  std::vector<Vertex> candidates_;
};

class Projection {
 public:
  Projection(const Adjacency& items_of, Vertex item_count, const Joining& joining,
             const ItemName& name, const StopFlag& stop)
      : items_of_(items_of),
        joining_(joining),
        name_(name),
        stop_(stop),
        least_(static_cast<Vertex>(std::clamp<double>(std::ceil(joining.least), 1, kNoVertex))),
        holders_(transposed(items_of, item_count, stop, least_)),
        room_(memory_limit() / (joining.keeps_weights ? kBytesPerWeightedEdge : kBytesPerEdge)) {}

  VertexBlocks pairs() {
    if (may_overflow()) refuse_by_samples();
    PerThread<VertexBlocks> found;
    std::atomic<std::uint64_t> total = 0;
    parallel_blocks(items_of_.size(), kRowsPerTask, [&](std::size_t begin, std::size_t end) {
      SharedItems& counter = local_counter();
      VertexBlocks& pairs = found.local();
      std::uint64_t count = 0;
      for (Vertex v = begin; v < end; ++v) {
        stop_.check();
        counter.for_each_lower(v, [&](Vertex w, Vertex shared) {
          pairs.append_pair(v, w);
          if (joining_.keeps_weights) pairs.weigh_last_pair(Decimal::of(shared));
          ++count;
        });
        if (total.load(std::memory_order_relaxed) + count > room_) refuse();
      }
      total += count;
    });
    VertexBlocks all;
    found.for_each([&](VertexBlocks& pairs) { all.take(pairs); });
    return all;
  }

 private:
  SharedItems& local_counter() { return counters_.local(items_of_, holders_, joining_, least_); }

  bool may_overflow() const {
    const auto pairs_among = [](double count) { return count * (count - 1) / 2; };
    double meetings = 0;
    for (Vertex item = 0; item < holders_.size(); ++item) {
      meetings += pairs_among(holders_.degree(item));
    }
    return std::min(meetings / least_, pairs_among(items_of_.size())) > static_cast<double>(room_);
  }

  // Estimates the edges from ever larger samples of the vertices, at a thirtieth of the whole cost.
  // The greatest rows are left out, so that a few hubs cannot have a graph refused that would fit.
  void refuse_by_samples() {
    constexpr std::size_t kFirstSample = 64;
    constexpr std::size_t kVerticesPerSampled = 32;
    constexpr std::size_t kLeftOut = 8;
    constexpr std::uint32_t kGoldenRatio = 0x9E3779B9;  // Its multiples follow no period.
    const std::uint64_t count = items_of_.size();
    std::vector<std::uint64_t> degrees;
    for (std::size_t size = kFirstSample; size <= count / kVerticesPerSampled; size *= 2) {
      const std::size_t known = degrees.size();
      degrees.resize(size);
      parallel_tasks(size - known, [&](std::size_t i) {
        stop_.check();
        const std::uint64_t share = static_cast<std::uint32_t>((known + i) * kGoldenRatio);
        std::uint64_t degree = 0;
        local_counter().for_each_lower(share * count >> 32, [&](Vertex, Vertex) { ++degree; });
        degrees[known + i] = degree;
      });
      std::ranges::sort(degrees);
      if (std::reduce(degrees.begin(), degrees.end() - kLeftOut) / size * count > room_) refuse();
    }
  }

  [[noreturn]] void refuse() const {
    Vertex popular = 0;
    for (Vertex item = 0; item < holders_.size(); ++item) {
      if (holders_.degree(item) > holders_.degree(popular)) popular = item;
    }
    throw InputError(
        "the graph would have more edges than memory can hold: " + name_(popular) +
        " is too popular, with " + std::to_string(std::ranges::count(items_of_.targets, popular)) +
        " vertices; leave out the most popular, or ask for more in common with " + "`min_weight`");
  }

  const Adjacency& items_of_;
  const Joining& joining_;
  const ItemName& name_;
  const StopFlag& stop_;
  Vertex least_;
  Adjacency holders_;   // Of each item, without the vertices that have too few items for an edge.
  std::uint64_t room_;  // In edges.
  PerThread<SharedItems> counters_;
};

}  // namespace

Graph project(const Adjacency& items_of, Vertex item_count, const Joining& joining,
              const ItemName& name, const StopFlag& stop) {
  VertexBlocks pairs = Projection(items_of, item_count, joining, name, stop).pairs();
  return build_graph(items_of.size(), std::move(pairs), stop,
                     {.keeps_weights = joining.keeps_weights});
}

Graph project(Vertex vertex_count, Vertex item_count, const PairChunks& pairs,
              const Joining& joining, const ItemName& name, const StopFlag& stop) {
  std::uint64_t rows = 0;
  for (const PairChunk& chunk : pairs) rows += chunk.ends.size() / 2;
  const Adjacency items_of = seconds_by_first(vertex_count, pairs, stop);
  Graph graph = project(items_of, item_count, joining, name, stop);
  graph.duplicate_edges = rows - items_of.targets.size();
  return graph;
}

}  // namespace parmce
