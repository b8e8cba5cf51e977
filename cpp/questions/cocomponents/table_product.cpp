#include "questions/cocomponents/table_product.hpp"

#include <cmath>

#include "base/errors.hpp"
#include "base/machine.hpp"
#include "questions/cocomponents/cocomponents.hpp"
#include "questions/count/product_tally.hpp"
#include "questions/count/tables/pair_table.hpp"

namespace parmce {
namespace {

// What is known of the product before it is multiplied out.
struct ProductShape {
  void include(const Counts& factor) {
    const auto limbs = factor.total.limbs();
    bits += static_cast<double>(kWordBits * (limbs.size() - 1)) + std::log2(limbs.back());
    const auto is_some = [](const BigCount& cliques) { return !cliques.is_zero(); };
    const auto& by_size = factor.by_size;
    const auto first = std::ranges::find_if(by_size, is_some);
    const auto end = std::find_if(by_size.rbegin(), by_size.rend(), is_some).base();
    if (first == by_size.end()) return;
    spread += static_cast<double>(end - first - 1);
    sizes = std::min(spread, sizes * static_cast<double>(std::count_if(first, end, is_some)));
  }

  // The counts of a product are long, so a table of few rows can still be too large.
  void check_fits(double rows, double copies) const {
    constexpr double kBytesPerRow = 48;
    const double bytes = rows * copies * (kBytesPerRow + bits / 8);
    if (bytes <= static_cast<double>(memory_limit())) return;
    const auto whole = [](double number) { return std::to_string(std::llround(number)); };
    throw Error("the table would have up to " + whole(rows) + " rows with counts of " +
                whole(std::ceil(bits * std::log10(2))) + " digits, and not fit in memory" +
                "; count by vertex or by size, or take a subgraph");
  }

  double bits = 0;    // Of the total.
  double spread = 1;  // The sizes from the least to the greatest.
  double sizes = 1;   // A bound on those of them that have cliques.
};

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
std::vector<Counts> count_each(const CoComponents& cocomponents, CountBy by, ProductShape& shape) {
  std::vector<Counts> each(cocomponents.size());
  cocomponents.ask_each([&](std::size_t i, const Run& own) { each[i] = count_cliques(own, {by}); });
  for (const Counts& counts : each) shape.include(counts);
  return each;
}

}  // namespace

Counts multiply_vertex_sizes(const Run& run, const CountQuestion& question) {
  const Query& query = run.search.query();
  const SizeBounds sizes{query.min_size, query.max_size};
  const CoComponents cocomponents(run);
  ProductShape shape;
  const std::vector<Counts> each = count_each(cocomponents, CountBy::kSize, shape);
  const double allowed = static_cast<double>(sizes.max) - static_cast<double>(sizes.min) + 1;
  // This table is copied when it is finished.
  shape.check_fits(run.search.graph().size() * std::min(shape.sizes, allowed), 2);

  const auto fill = [&](std::size_t i, const Run& own, VertexSizeTally::Factor& factor) {
    for (std::size_t size = 0; const BigCount& cliques : each[i].by_size) {
      if (!cliques.is_zero()) factor.all.add({size, {cliques}});
      ++size;
    }
    const auto rows = count_cliques(own, question).by_pair;
    for (std::size_t row = 0; row < rows->size(); ++row) {
      factor.singles[rows->vertices[row]].add({rows->others[row], {rows->cliques[row]}});
    }
  };
  auto product = product_of<VertexSizeTally>(cocomponents, fill);
  product.keep_up_to(sizes.max);
  const auto table = make_pair_table(run.search, question.by, run.stop);
  const auto single = [&](Vertex v, const SizeTally& a, const SizeTally& b) {
    run.stop.check();
    a.for_each_in_product(
        b, sizes, [&](std::size_t size, const BigCount& cliques) { table->add(v, size, cliques); });
  };
  Counts counts;
  counts.total = product.multiply_out(single, kIgnoreCounts).total_within(sizes);
  counts.by_pair = table->finish(run.stop);
  return counts;
}

Counts multiply_edges(const Run& run, const CountQuestion& question) {
  const CoComponents cocomponents(run);
  ProductShape shape;
  const std::vector<Counts> each = count_each(cocomponents, CountBy::kVertex, shape);
  const double vertices = run.search.graph().size();
  shape.check_fits(vertices * (vertices - 1) / 2, 1);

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
  Counts counts;
  counts.total = product.multiply_out(kIgnoreCounts, pair).total;
  counts.by_pair = table->finish(run.stop);
  return counts;
}

}  // namespace parmce
