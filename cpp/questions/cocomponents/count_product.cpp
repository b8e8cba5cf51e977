#include "base/polynomial.hpp"
#include "base/threads/parallel.hpp"
#include "questions/cocomponents/cocomponents.hpp"
#include "questions/cocomponents/table_product.hpp"
#include "questions/count/tally.hpp"

namespace parmce {
namespace {

// A vertex's count is its count within its co-component, times the totals of all the others. Those
// come from prefix and suffix products, so nothing is divided.
void multiply_vertices(const CoComponents& cocomponents, const std::vector<Counts>& each,
                       Counts& counts, const StopFlag& stop) {
  std::vector<Vertex> largest(each.size());
  std::vector<BigCount> after(each.size() + 1, 1);
  Vertex largest_of_all = cocomponents.isolated().size();
  for (std::size_t i = each.size(); i-- > 0;) {
    stop.check();
    for (const auto& vertex : each[i].by_vertex) largest[i] = std::max(largest[i], vertex.largest);
    largest_of_all += largest[i];
    after[i] = after[i + 1] * each[i].total;
  }
  for (const Vertex v : cocomponents.isolated()) {
    stop.check();
    counts.by_vertex[v] = {after[0], largest_of_all};
  }
  BigCount before = 1;
  for (std::size_t i = 0; i < each.size(); ++i) {
    stop.check();
    const BigCount others = before * after[i + 1];
    for (std::size_t v = 0; v < each[i].by_vertex.size(); ++v) {
      const auto& [cliques, size] = each[i].by_vertex[v];
      if (cliques.is_zero()) continue;
      counts.by_vertex[cocomponents.names(i)[v]] = {cliques * others,
                                                    largest_of_all - largest[i] + size};
    }
    before = before * each[i].total;
  }
}

// Counts by size are polynomials, and those of the co-components multiply. They do so by halves,
// since only factors of like length gain from a transform.
SizeTally multiply_sizes(const Run& run, std::span<const Counts> each) {
  constexpr std::size_t kBytesPerStep = 2;
  run.stop.check();
  if (each.empty()) return SizeTally::one();
  if (each.size() == 1) return SizeTally::of_sizes(each[0].by_size);
  std::array<SizeTally, 2> halves;
  parallel_tasks(2, [&](std::size_t i) {
    const std::size_t middle = each.size() / 2;
    halves[i] = multiply_sizes(run, i == 0 ? each.first(middle) : each.subspan(middle));
  });
  run.stop.check();  // A cancelled loop returns as if it had finished.
  auto& [product, other] = halves;
  if (is_worth_a_transform(product.counts, other.counts)) {
    product = {product.smallest + other.smallest,
               multiply_by_transform(product.counts, other.counts, run.stop)};
  } else {
    product.multiply(other);
  }
  if (run.observer != nullptr) run.observer->worked(product.heap_bytes() / kBytesPerStep);
  return std::move(product);
}

}  // namespace

Counts count_product(const Run& run, const CountQuestion& question) {
  if (question.by == CountBy::kVertexAndSize) return multiply_vertex_sizes(run, question);
  if (question.by == CountBy::kEdge) return multiply_edges(run, question);
  const CoComponents cocomponents(run);
  std::vector<Counts> each(cocomponents.size());
  cocomponents.ask_each(
      [&](std::size_t i, const Run& own) { each[i] = count_cliques(own, question); });
  Counts counts;
  if (question.by == CountBy::kSize) {
    SizeTally sizes = multiply_sizes(run, each);
    sizes.smallest += cocomponents.isolated().size();
    counts.add_sizes(sizes, run.search.query());
    return counts;
  }
  counts.total = 1;
  for (const Counts& own : each) {
    run.stop.check();
    counts.total = counts.total * own.total;
  }
  if (question.by == CountBy::kVertex) {
    counts.by_vertex.resize(run.search.vertex_count());
    multiply_vertices(cocomponents, each, counts, run.stop);
  }
  return counts;
}

}  // namespace parmce
