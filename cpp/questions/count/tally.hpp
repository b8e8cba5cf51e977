// A tally sums up a set of cliques: in total, by size, by vertex, or as in product_tally.hpp.
// All have these:
//   T()         no clique               T::one()     the empty clique alone
//   add(b)      the union with b        multiply(b)  each clique joined with each of b's
//   take(v)     v joins every clique    allow(vs)    each clique stays, with any of vs added
// T::of_subsets(s, vertices) has a clique for each set bit of s. The index of the bit is a mask
// over `vertices`: bit 5, or 101 in binary, is the clique of vertices[0] and vertices[2].
//
// The first two also have these, where cliques of more than `most` members may be left out:
//   T::of_leaf(h, p, most)    h vertices, with any of p others
//   add_product(a, b, most)   the union with a times b
#pragma once

#include <algorithm>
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
  static TotalTally of_leaf(std::size_t /*holds*/, std::size_t pivots, std::size_t /*most*/) {
    return {BigCount::power_of_two(pivots)};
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
  void add_product(const TotalTally& a, const TotalTally& b, std::size_t /*most*/) {
    total.add_product(a.total, b.total);
  }
};

// A polynomial: counts[i] cliques have `smallest + i` members.
struct SizeTally {
  std::size_t smallest = 0;
  std::vector<BigCount> counts;

  static SizeTally one() { return {0, {1}}; }
  static SizeTally of_subsets(std::span<const Word> subsets, std::span<const Vertex> vertices);
  static SizeTally of_sizes(std::span<const BigCount> by_size);  // Without the zeros at its ends.
  static SizeTally of_leaf(std::size_t holds, std::size_t pivots, std::size_t most);
  bool empty() const { return counts.empty(); }
  double approximate() const;
  std::size_t heap_bytes() const;
  void take(Vertex /*vertex*/) { ++smallest; }
  void allow(std::span<const Vertex> vertices, std::size_t most) { allow(vertices.size(), most); }
  void allow(std::size_t vertex_count, std::size_t most);
  void keep_up_to(std::size_t most);  // Forgets the larger cliques.
  void add(const SizeTally& other);
  void multiply(const SizeTally& other);
  void add_product(const SizeTally& a, const SizeTally& b, std::size_t most);

  // Calls visit(size, cliques) for each size within the bounds that has any, ascending.
  template <class Visit>
  void for_each_within(SizeBounds bounds, const Visit& visit) const {
    const std::size_t end = std::min(smallest + counts.size(), bounds.max + 1);
    for (std::size_t size = std::max(smallest, bounds.min); size < end; ++size) {
      if (!counts[size - smallest].is_zero()) visit(size, counts[size - smallest]);
    }
  }
  // The same for the product with `other`.
  template <class Visit>
  void for_each_in_product(const SizeTally& other, SizeBounds bounds, const Visit& visit) const {
    SizeTally product;
    product.add_product(*this, other, bounds.max);
    product.for_each_within(bounds, visit);
  }
  BigCount total_within(SizeBounds bounds) const;
  BigCount product_within(const SizeTally& other, SizeBounds bounds) const;  // The total of that.

 private:
  void make_room(std::size_t first_size, std::size_t size_count);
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

}  // namespace parmce
