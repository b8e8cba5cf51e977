// A tally sums up a set of cliques: in total, by size, by vertex or by both. All have these:
//   T()         no clique               T::one()     the empty clique alone
//   add(b)      the union with b        multiply(b)  each clique joined with each of b's
//   take(v)     v joins every clique    allow(vs)    each clique stays, with any of vs added
// T::of_subsets(s, vertices) has a clique for each set bit of s. The index of the bit is a mask
// over `vertices`: bit 5, or 101 in binary, is the clique of vertices[0] and vertices[2].
#pragma once

#include <vector>

#include "base/big_count.hpp"
#include "base/bits.hpp"
#include "search/size_bounds.hpp"

namespace parmce {

struct TotalTally {
  BigCount total;

  static TotalTally one() { return {1}; }
  static TotalTally of_subsets(std::span<const Word> subsets,
                               std::span<const Vertex> /*vertices*/) {
    std::uint64_t total = 0;
    for (const Word word : subsets) total += portable_popcount(word);
    return {total};
  }
  bool empty() const { return total.is_zero(); }
  double approximate() const { return total.approximate(); }
  std::size_t heap_bytes() const { return total.heap_bytes(); }
  void take(Vertex /*vertex*/) {}
  void allow(std::span<const Vertex> vertices) {
    if (!vertices.empty()) total = total * BigCount::power_of_two(vertices.size());
  }
  void add(const TotalTally& other) { total += other.total; }
  void multiply(const TotalTally& other) { total = total * other.total; }
};

// A polynomial: counts[i] cliques have `smallest + i` members.
struct SizeTally {
  std::size_t smallest = 0;
  std::vector<BigCount> counts;

  static SizeTally one() { return {0, {1}}; }
  static SizeTally of_subsets(std::span<const Word> subsets, std::span<const Vertex> vertices);
  bool empty() const { return counts.empty(); }
  double approximate() const;
  std::size_t heap_bytes() const;
  void take(Vertex /*vertex*/) { ++smallest; }
  void allow(std::span<const Vertex> vertices, std::size_t most) { allow(vertices.size(), most); }
  void allow(std::size_t vertex_count, std::size_t most);
  void keep_up_to(std::size_t most);  // Forgets the larger cliques.
  void add(const SizeTally& other);
  void multiply(const SizeTally& other);
};

// For each vertex, the number of cliques that contain it and the size of the largest.
struct VertexTally {
  struct Entry {
    Vertex vertex;
    // `largest` minus the size of the vertex's largest clique, so that `take` and `multiply` need
    // not update it.
    Vertex shortfall;
    BigCount cliques;
  };

  BigCount total;
  Vertex largest = 0;
  std::vector<Entry> entries;  // In no order.

  static VertexTally one() { return {1, 0, {}}; }
  static VertexTally of_subsets(std::span<const Word> subsets, std::span<const Vertex> vertices);
  bool empty() const { return total.is_zero(); }
  double approximate() const { return total.approximate(); }
  std::size_t heap_bytes() const { return entries.size() * (sizeof(Entry) + total.heap_bytes()); }
  void take(Vertex vertex) {
    entries.push_back({vertex, 0, total});
    ++largest;
  }
  void allow(std::span<const Vertex> vertices);
  void add(const VertexTally& other);
  void multiply(const VertexTally& other);
};

// For each vertex, the sizes of the cliques that contain it.
struct VertexSizeTally {
  struct Entry {
    Vertex vertex;
    SizeTally sizes;
  };

  SizeTally all;
  std::vector<Entry> entries;  // In no order.

  static VertexSizeTally one() { return {SizeTally::one(), {}}; }
  static VertexSizeTally of_subsets(std::span<const Word> subsets,
                                    std::span<const Vertex> vertices);
  bool empty() const { return all.empty(); }
  std::size_t heap_bytes() const { return entries.size() * (sizeof(Entry) + all.heap_bytes()); }
  void take(Vertex vertex);
  void allow(std::span<const Vertex> vertices, std::size_t most);
  void keep_up_to(std::size_t most);
  void add(const VertexSizeTally& other);
  void multiply(const VertexSizeTally& other);
  VertexTally within(SizeBounds bounds) const;
};

}  // namespace parmce
