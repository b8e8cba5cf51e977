#include "graph/ranking/layout.hpp"

#include <bit>

#include "base/machine.hpp"
#include "graph/build/builder.hpp"
#include "graph/ranking/edge_sample.hpp"

namespace parmce {
namespace {

template <class T>
Buffer<T> table_of(std::size_t size) {
  Buffer<T> table;
  resize_on_huge_pages(table, size);
  return table;
}

// Calls body(i) for each i of a range, in parallel.
template <class Body>
void for_range(std::size_t first, std::size_t last, const StopFlag& stop, const Body& body) {
  constexpr std::size_t kIndicesPerTask = 1 << 11;
  parallel_blocks(last - first, kIndicesPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (std::size_t i = first + begin; i < first + end; ++i) body(i);
  });
}

// A list of children for each vertex, and a last one of the vertices that have no parent.
Adjacency forest_of(const Adjacency& neighbors, const KeptEntries& higher, const StopFlag& stop) {
  const Vertex count = neighbors.size();
  // The logarithm of the degree, to an eighth of a doubling: bytes stay in the cache.
  auto magnitudes = table_of<std::uint8_t>(count);
  for_range(0, count, stop, [&](Vertex v) {
    const auto degree = static_cast<float>(neighbors.degree(v) + 1);
    magnitudes[v] =
        (std::bit_cast<std::uint32_t>(degree) - std::bit_cast<std::uint32_t>(1.0F)) >> 20;
  });
  auto parents = table_of<Vertex>(count);
  const auto key = [table = magnitudes.data()](Vertex u) { return Word{table[u]} << 32 | u; };
  higher.for_each_list(key, [&](Vertex v, std::span<const Word> keys) {
    Word best = count;
    for (const Word each : keys) best = std::max(best, each);
    parents[v] = static_cast<Vertex>(best);
  });
  return group_by(parents, count + 1, stop);
}

// Each vertex is followed by its leaves, and then by the subtrees of its other children. Those are
// taken a level at a time, which unlike a walk can use all threads.
Buffer<Vertex> depth_first_order(const Adjacency& children, const StopFlag& stop) {
  const Vertex top = children.size() - 1;
  std::vector<Word> has_children(words_for(top));  // Most have none, and bits stay in the cache.
  for_range(0, has_children.size(), stop, [&](std::size_t w) {
    for (Vertex v = w * kWordBits; v < std::min<std::size_t>(top, (w + 1) * kWordBits); ++v) {
      has_children[w] |= bit_of(v) & -Word{children.degree(v) != 0};
    }
  });
  const auto is_inner = [&](Vertex v) { return has_bit(has_children.data(), v); };

  struct Level {
    Buffer<Vertex> vertices;
    Buffer<Vertex> first_below = {};  // Where each one's inner children begin in the next level.
    Buffer<Vertex> extent = {};  // First the size of each one's subtree, and then its own place.
  };
  std::vector<Level> levels;
  for (Buffer<Vertex> below = {top}; !below.empty();) {
    Level& level = levels.emplace_back(Level{std::move(below)});
    const std::size_t count = level.vertices.size();
    level.first_below.resize(count + 1, 0);
    level.extent.resize(count);
    for_range(0, count, stop, [&](Vertex i) {
      const std::span<const Vertex> own = children.of_each(level.vertices, i);
      level.first_below[i] = std::ranges::count_if(own, is_inner);
      level.extent[i] = 1 + own.size() - level.first_below[i];
    });
    below = Buffer<Vertex>(exclusive_sums(std::span(level.first_below)));
    for_range(0, count, stop, [&](Vertex i) {
      std::ranges::copy_if(children.of_each(level.vertices, i), below.data() + level.first_below[i],
                           is_inner);
    });
  }
  levels.emplace_back();
  const auto extents_below = [&](std::size_t depth, Vertex i) {
    const Vertex* const first = &levels[depth].first_below[i];
    return std::span(levels[depth + 1].extent).subspan(first[0], first[1] - first[0]);
  };
  for (std::size_t depth = levels.size() - 1; depth-- > 0;) {
    for_range(0, levels[depth].vertices.size(), stop, [&](Vertex i) {
      for (const Vertex size : extents_below(depth, i)) levels[depth].extent[i] += size;
    });
  }
  auto order = table_of<Vertex>(top);
  levels[0].extent[0] = kNoVertex;  // The top is no vertex, so its leaves begin at place 0.
  for (std::size_t depth = 0; depth + 1 < levels.size(); ++depth) {
    for_range(0, levels[depth].vertices.size(), stop, [&](Vertex i) {
      const Vertex v = levels[depth].vertices[i];
      Vertex place = levels[depth].extent[i];
      if (v != top) order[place] = v;
      ++place;
      for (const Vertex child : children.of_each(levels[depth].vertices, i)) {
        if (!is_inner(child)) order[place++] = child;
      }
      for (Vertex& extent : extents_below(depth, i)) place += std::exchange(extent, place);
    });
  }
  return order;
}

Buffer<Vertex> inverse(std::span<const Vertex> permutation, const StopFlag& stop) {
  auto inverted = table_of<Vertex>(permutation.size());
  for_range(0, permutation.size(), stop, [&](Vertex i) { inverted[permutation[i]] = i; });
  return inverted;
}

Adjacency lists_by_place(KeptEntries higher, std::span<const Vertex> places, const StopFlag& stop) {
  Adjacency lists{table_of<EdgeIndex>(places.size() + 1), {}};
  lists.offsets.back() = 0;
  for_range(0, places.size(), stop, [&](Vertex v) { lists.offsets[places[v]] = higher.count(v); });
  higher.forget_counts();
  release_free_memory();
  resize_with_spare_entries(lists.targets, exclusive_sums(std::span(lists.offsets)));
  const auto place_of = [places](Vertex u) { return places[u]; };
  higher.for_each_list(place_of, [&](Vertex v, std::span<const Vertex> list) {
    lists.prefetch_after(places, v);
    std::ranges::copy(list, lists.targets.data() + lists.offsets[places[v]]);
  });
  return lists;
}

}  // namespace

double far_share(const Adjacency& lists) {
  constexpr int kSamples = 256;
  constexpr EdgeIndex kNearEntries = 1 << 20;  // 4 MB: about a core's share of the cache.
  int far = 0;
  sample_edges(lists, kSamples, [&](Vertex v, Vertex u) {
    far += lists.offsets[std::max(u, v)] - lists.offsets[std::min(u, v)] > kNearEntries;
  });
  return far / double{kSamples};
}

// The peak of a search's memory is here, so nothing is held while it is not needed.
void lay_out(RankedGraph& graph, KeptEntries higher, const StopFlag& stop) {
  Layout& layout = graph.layout;
  layout.places = inverse(depth_first_order(forest_of(*graph.neighbors, higher, stop), stop), stop);
  graph.higher = lists_by_place(std::move(higher), layout.places, stop);
  layout.vertices = inverse(layout.places, stop);
}

}  // namespace parmce
