// A tally (tally.hpp) with a count for each vertex and, if `kByPair`, for each pair of vertices. A
// count is a TotalTally, or a SizeTally to tell sizes apart.
//
// Idea     Such a tally is large, so its products are kept as lists of factors, which tallies
//          share. Only `add` multiplies them out, once for all the factors. A vertex is in its
//          count within its factor times the totals of the others, and likewise a pair.
#pragma once

#include <algorithm>
#include <memory>

#include "questions/count/tally.hpp"
#include "search/kernel/tables.hpp"

namespace parmce {

template <class Count, bool kByPair>
class ProductTally {
 public:
  struct Factor {
    explicit Factor(std::vector<Vertex> members)
        : vertices(std::move(members)),
          singles(vertices.size()),
          pairs(kByPair ? vertices.size() * (vertices.size() - 1) / 2 : 0) {}

    static std::size_t pair(std::size_t i, std::size_t j) {
      return std::max(i, j) * (std::max(i, j) - 1) / 2 + std::min(i, j);
    }

    Count all;
    std::vector<Vertex> vertices;
    std::vector<Count> singles;  // The cliques that have vertices[i].
    std::vector<Count> pairs;    // At pair(i, j), those that have vertices[j] too.
  };

  static ProductTally one() {
    ProductTally tally;
    tally.is_empty_ = false;
    return tally;
  }
  static ProductTally of(Factor factor);
  static ProductTally of_subsets(std::span<const Word> subsets, std::span<const Vertex> vertices);

  bool empty() const { return is_empty_; }
  std::size_t heap_bytes() const {
    return factor_bytes_ + (holds_.size() + free_.size()) * sizeof(Vertex);
  }
  void take(Vertex vertex) { holds_.push_back(vertex); }
  void allow(std::span<const Vertex> vertices, std::size_t most) {
    free_.insert(free_.end(), vertices.begin(), vertices.end());
    keep_up_to(most);
  }
  void keep_up_to(std::size_t most) { most_ = most; }
  void add(const ProductTally& other);
  void multiply(const ProductTally& other);

  // Calls single(v, a, b) for each vertex and pair(u, v, a, b) for each pair, whose cliques are the
  // product of the counts a and b. That may be none. Returns the count of all the cliques.
  template <class Single, class Pair>
  Count multiply_out(const Single& single, const Pair& pair) const {
    return multiply_out(single, pair, std::identity());
  }

 private:
  // The same with each vertex v given as rename(v).
  template <class Single, class Pair, class Rename>
  Count multiply_out(const Single& single, const Pair& pair, const Rename& rename) const;

  Count times(const Count& a, const Count& b) const {
    Count product;
    product.add_product(a, b, most_);
    return product;
  }
  // The holds with any of the free vertices, of which `fixed` given ones are taken.
  Count leaf(std::size_t fixed) const {
    if (fixed > free_.size()) return {};
    return Count::of_leaf(holds_.size() + fixed, free_.size() - fixed, most_);
  }

  bool is_empty_ = true;
  std::size_t most_ = kAnySize;  // Larger cliques may be left out.
  std::size_t factor_bytes_ = 0;
  std::vector<Vertex> holds_;  // In every clique.
  std::vector<Vertex> free_;   // Any of them can be added to any clique.
  std::vector<std::shared_ptr<const Factor>> factors_;
};

using VertexSizeTally = ProductTally<SizeTally, false>;
using EdgeTally = ProductTally<TotalTally, true>;
using EdgeSizeTally = ProductTally<SizeTally, true>;

// For a callback of `multiply_out` that is not needed.
inline constexpr auto kIgnoreCounts = [](const auto&... /*vertices_and_counts*/) {};

template <class Count, bool kByPair>
auto ProductTally<Count, kByPair>::of(Factor factor) -> ProductTally {
  if (factor.all.empty()) return {};
  ProductTally tally = one();
  tally.factor_bytes_ =
      (factor.singles.size() + factor.pairs.size()) * (sizeof(Count) + factor.all.heap_bytes());
  tally.factors_.push_back(std::make_shared<const Factor>(std::move(factor)));
  return tally;
}

template <class Count, bool kByPair>
auto ProductTally<Count, kByPair>::of_subsets(std::span<const Word> subsets,
                                              std::span<const Vertex> vertices) -> ProductTally {
  const auto those_with = [](std::size_t i, std::span<const Word> among) {
    auto kept = kSubsetsWith[i].words;
    for (std::size_t w = 0; w < kTableWords; ++w) kept[w] &= among[w];
    return kept;
  };
  Factor factor({vertices.begin(), vertices.end()});
  factor.all = Count::of_subsets(subsets, vertices);
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const auto with_it = those_with(i, subsets);
    factor.singles[i] = Count::of_subsets(with_it, vertices);
    for (std::size_t j = 0; kByPair && j < i; ++j) {
      factor.pairs[Factor::pair(i, j)] = Count::of_subsets(those_with(j, with_it), vertices);
    }
  }
  return of(std::move(factor));
}

template <class Count, bool kByPair>
void ProductTally<Count, kByPair>::multiply(const ProductTally& other) {
  is_empty_ |= other.is_empty_;
  factor_bytes_ += other.factor_bytes_;
  holds_.insert(holds_.end(), other.holds_.begin(), other.holds_.end());
  free_.insert(free_.end(), other.free_.begin(), other.free_.end());
  factors_.insert(factors_.end(), other.factors_.begin(), other.factors_.end());
}

template <class Count, bool kByPair>
void ProductTally<Count, kByPair>::add(const ProductTally& other) {
  if (other.empty()) return;
  if (empty()) return void(*this = other);
  const std::array<const ProductTally*, 2> terms = {this, &other};
  std::vector<Vertex> vertices;
  vertices.reserve(2 * kWordBits);
  for (const ProductTally* term : terms) {
    vertices.insert(vertices.end(), term->holds_.begin(), term->holds_.end());
    vertices.insert(vertices.end(), term->free_.begin(), term->free_.end());
    for (const auto& factor : term->factors_) {
      vertices.insert(vertices.end(), factor->vertices.begin(), factor->vertices.end());
    }
  }
  std::ranges::sort(vertices);
  Factor sum({vertices.begin(), std::unique(vertices.begin(), vertices.end())});
  const auto place = [&](Vertex v) -> Vertex {
    return std::ranges::lower_bound(sum.vertices, v) - sum.vertices.begin();
  };
  const auto single = [&](Vertex i, const Count& a, const Count& b) {
    sum.singles[i].add_product(a, b, most_);
  };
  const auto pair = [&](Vertex i, Vertex j, const Count& a, const Count& b) {
    sum.pairs[Factor::pair(i, j)].add_product(a, b, most_);
  };
  for (const ProductTally* term : terms) sum.all.add(term->multiply_out(single, pair, place));
  *this = of(std::move(sum));
}

template <class Count, bool kByPair>
template <class Single, class Pair, class Rename>
Count ProductTally<Count, kByPair>::multiply_out(const Single& single, const Pair& pair,
                                                 const Rename& rename) const {
  if (empty()) return {};
  const Count unit = Count::one();
  // after[i] is the product of the factors from i on.
  std::vector<Count> after(factors_.size() + 1);
  after.back() = unit;
  for (std::size_t i = factors_.size(); i-- > 0;) after[i] = times(after[i + 1], factors_[i]->all);

  Count before = leaf(0);  // The product of what has been passed.
  const Count all = times(before, after[0]);
  const Count before_with_free = leaf(1);
  const Count with_free = times(before_with_free, after[0]);
  const Count with_two_free = kByPair ? times(leaf(2), after[0]) : Count();
  // For pairs: each vertex that has been passed, with its share of `before`.
  std::vector<std::pair<Vertex, Count>> passed;
  if (kByPair) passed.reserve(kWordBits);
  for (const Vertex hold : holds_) {
    const Vertex v = rename(hold);
    single(v, all, unit);
    for (const auto& earlier : passed) pair(earlier.first, v, all, unit);
    if (kByPair) passed.emplace_back(v, before);
  }
  for (const Vertex free : free_) {
    const Vertex v = rename(free);
    single(v, with_free, unit);
    for (std::size_t i = 0; i < passed.size(); ++i) {
      pair(passed[i].first, v, i < holds_.size() ? with_free : with_two_free, unit);
    }
    if (kByPair) passed.emplace_back(v, before_with_free);
  }

  for (std::size_t f = 0; f < factors_.size(); ++f) {
    const Factor& factor = *factors_[f];
    const bool is_last = f + 1 == factors_.size();
    const Count others = times(before, after[f + 1]);
    const std::size_t outside = passed.size();
    for (std::size_t i = 0; i < factor.vertices.size(); ++i) {
      const Vertex v = rename(factor.vertices[i]);
      single(v, factor.singles[i], others);
      if constexpr (kByPair) {
        const Count from_here = times(factor.singles[i], after[f + 1]);
        for (const auto& [u, share] : std::span(passed).first(outside))
          pair(u, v, share, from_here);
        for (std::size_t j = 0; j < i; ++j) {
          pair(passed[outside + j].first, v, factor.pairs[Factor::pair(i, j)], others);
        }
        passed.emplace_back(v, is_last ? Count() : times(factor.singles[i], before));
      }
    }
    if (is_last) break;
    for (auto& [u, share] : std::span(passed).first(outside)) share = times(share, factor.all);
    before = times(before, factor.all);
  }
  return all;
}

}  // namespace parmce
