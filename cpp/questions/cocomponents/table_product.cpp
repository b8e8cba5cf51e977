#include "questions/cocomponents/table_product.hpp"

#include <cmath>
#include <numeric>

#include "base/errors.hpp"
#include "base/machine.hpp"
#include "questions/cocomponents/cocomponents.hpp"
#include "questions/count/product_tally.hpp"
#include "questions/count/tables/pair_table.hpp"

namespace parmce {
namespace {

// Of the product of their totals.
double bits_of(std::span<const Counts> each) {
  double bits = 0;
  for (const Counts& counts : each) {
    const auto limbs = counts.total.limbs();
    bits += static_cast<double>(kWordBits * (limbs.size() - 1)) + std::log2(limbs.back());
  }
  return bits;
}

// The counts of a product are long, so a table of few rows can still be too large.
void check_table_fits(double rows, double bits, double memory) {
  constexpr double kBytesPerRow = 48;
  if (rows * (kBytesPerRow + bits / 8) <= memory) return;
  throw Error("the complement's table, with counts of up to " +
              std::to_string(std::llround(bits * std::log10(2) + 0.5)) +
              " digits, would not fit in memory; count by vertex or by size, or take a subgraph");
}

// Finds the sizes up to `most` that the product has, and so the rows of each vertex.
void check_sizes_fit(const Run& run, std::span<const SizeTally> factors, std::size_t most,
                     double bits) {
  const double memory = static_cast<double>(memory_limit()) / 2;  // The table is copied at the end.
  std::vector<std::size_t> sizes = {0};
  for (const SizeTally& factor : factors) {
    run.stop.check();
    std::vector<std::size_t> sums;
    factor.for_each_within({0, most}, [&](std::size_t size, const BigCount& /*cliques*/) {
      const std::size_t known = sums.size();
      for (const std::size_t other : sizes) {
        if (size + other <= most) sums.push_back(size + other);
      }
      std::ranges::inplace_merge(sums, sums.begin() + known);
      sums.erase(std::ranges::unique(sums).begin(), sums.end());
    });
    sizes = std::move(sums);
    check_table_fits(static_cast<double>(sizes.size() * run.search.graph().size()), bits, memory);
  }
}

// The product of what fill(i, run, factor) makes of each co-component.
template <class Tally, class Fill>
Tally product_of(const CoComponents& cocomponents, const Fill& fill) {
  std::vector<Tally> each(cocomponents.size());
  cocomponents.ask_each([&](std::size_t i, const Run& own) {
    const std::span<const Vertex> names = cocomponents.names(i);
    typename Tally::Factor factor({names.begin(), names.end()});
    fill(i, own, factor);
    each[i] = Tally::of(std::move(factor));
  });
  Tally product = Tally::one();
  for (const Vertex v : cocomponents.isolated()) product.take(v);
  for (const Tally& factor : each) product.multiply(factor);
  return product;
}

// The counts of each co-component by `by`, which are far cheaper than its table.
std::vector<Counts> count_each(const CoComponents& cocomponents, CountBy by) {
  std::vector<Counts> each(cocomponents.size());
  cocomponents.ask_each([&](std::size_t i, const Run& own) { each[i] = count_cliques(own, {by}); });
  return each;
}

}  // namespace

// The sizes of each co-component are counted from its least, so that a maximum size cuts every
// partial product short.
Counts multiply_vertex_sizes(const Run& run, const CountQuestion& question) {
  const Query& query = run.search.query();
  const CoComponents cocomponents(run);
  const std::vector<Counts> each = count_each(cocomponents, CountBy::kSize);
  std::vector<SizeTally> totals;
  std::vector<std::size_t> least;
  for (const Counts& counts : each) {
    totals.push_back(SizeTally::of_sizes(counts.by_size));
    least.push_back(std::exchange(totals.back().smallest, 0));
  }
  const std::size_t shift = std::reduce(least.begin(), least.end());
  const auto table = make_pair_table(run.search, question.by, run.stop);
  if (shift > query.max_size) return {0, {}, {}, table->finish(run.stop)};
  const SizeBounds sizes{query.min_size - std::min(query.min_size, shift), query.max_size - shift};
  check_sizes_fit(run, totals, sizes.max, bits_of(each));

  const auto fill = [&](std::size_t i, const Run& own, VertexSizeTally::Factor& factor) {
    factor.all = totals[i];
    const auto rows = count_cliques(own, question).by_pair;
    for (std::size_t row = 0; row < rows->size(); ++row) {
      factor.singles[rows->vertices[row]].add({rows->others[row] - least[i], {rows->cliques[row]}});
    }
  };
  auto product = product_of<VertexSizeTally>(cocomponents, fill);
  product.keep_up_to(sizes.max);
  const auto single = [&](Vertex v, const SizeTally& a, const SizeTally& b) {
    run.stop.check();
    a.for_each_in_product(b, sizes, [&](std::size_t size, const BigCount& cliques) {
      table->add(v, shift + size, cliques);
    });
  };
  const BigCount total = product.multiply_out(single, kIgnoreCounts).total_within(sizes);
  return {total, {}, {}, table->finish(run.stop)};
}

Counts multiply_edges(const Run& run, const CountQuestion& question) {
  const CoComponents cocomponents(run);
  const std::vector<Counts> each = count_each(cocomponents, CountBy::kVertex);
  const double vertices = run.search.graph().size();
  check_table_fits(vertices * (vertices - 1) / 2, bits_of(each),
                   static_cast<double>(memory_limit()));

  const auto fill = [&](std::size_t i, const Run& own, EdgeTally::Factor& factor) {
    factor.all = {each[i].total};
    for (std::size_t v = 0; v < factor.singles.size(); ++v) {
      factor.singles[v] = {each[i].by_vertex[v].cliques};
    }
    const auto rows = count_cliques(own, question).by_pair;
    for (std::size_t row = 0; row < rows->size(); ++row) {
      const std::size_t pair = EdgeTally::Factor::pair(rows->vertices[row], rows->others[row]);
      factor.pairs[pair] = {rows->cliques[row]};
    }
  };
  const auto product = product_of<EdgeTally>(cocomponents, fill);
  const auto table = make_pair_table(run.search, question.by, run.stop);
  const auto pair = [&](Vertex u, Vertex v, const TotalTally& a, const TotalTally& b) {
    run.stop.check();
    if (!a.empty() && !b.empty()) table->add(std::min(u, v), std::max(u, v), a.total * b.total);
  };
  const BigCount total = product.multiply_out(kIgnoreCounts, pair).total;
  return {total, {}, {}, table->finish(run.stop)};
}

}  // namespace parmce
