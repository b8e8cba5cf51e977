#include "questions/count/tables/vertex_size_counter.hpp"

namespace parmce {
namespace {

// Pascal's triangle, with 0 beyond the end of each row.
constexpr auto kBinomials = [] {
  std::array<std::array<Word, kWordBits + 2>, kWordBits + 1> rows{};
  for (std::size_t n = 0; n <= kWordBits; ++n) {
    rows[n][0] = 1;
    for (std::size_t k = 1; k <= n; ++k) rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
  }
  return rows;
}();

// Adds the first `count` binomials of `pivots`, and perhaps one more.
void add_binomials(Word* __restrict sums, std::size_t pivots, std::size_t count) {
  const Word* const row = kBinomials[pivots].data();
  for (std::size_t k = 0; k < count; k += 2) {
    sums[k] += row[k];
    sums[k + 1] += row[k + 1];
  }
}

}  // namespace

void VertexSizeCounter::take(const CliqueFamily& family) {
  const std::size_t thread = thread_index();
  Scratch& own = scratch_.of(thread);
  std::size_t fewest = kWordBits;
  std::size_t most = 0;
  for (const Word choice : family.choices) {
    const std::size_t chosen = portable_popcount(choice);
    fewest = std::min(fewest, chosen);
    most = std::max(most, chosen);
    ++own.all[chosen];
    own.columns_of_size[chosen] |= choice;
    for (const std::size_t i : Members(choice)) ++own.with_column[i][chosen];
  }
  Credits& credits = credits_of(thread);
  for (std::size_t chosen = fewest; chosen <= most; ++chosen) {
    const Word cliques = std::exchange(own.all[chosen], 0);
    if (cliques == 0) continue;
    const Vertex size = family.shared.size() + chosen;
    for (const Vertex v : family.shared) credits.add(v, size, cliques);
    for (const std::size_t i : Members(std::exchange(own.columns_of_size[chosen], 0))) {
      credits.add(family.optional[i], size, std::exchange(own.with_column[i][chosen], 0));
    }
  }
}

// As a polynomial of sizes, a leaf is x^holds (1 + x)^pivots. The leaves are summed over their
// columns alone, and the sums are then multiplied by what all the leaves share.
void VertexSizeCounter::take(const SctLeaves& leaves) {
  const std::size_t thread = thread_index();
  Scratch& own = scratch_.of(thread);
  const SizeBounds sizes = selection_.sizes;
  const std::size_t shared = leaves.holds.size();
  if (shared > sizes.max) return;
  const std::size_t room = sizes.max - shared;
  // The columns that are pivots of every leaf have equal sums, so only the first is summed.
  Word alike = ~Word{0};
  for (const SctLeaves::Columns& leaf : leaves.each) alike &= leaf.pivots;
  const Word summed = ~(alike & (alike - 1));
  std::array<Vertex, kWordBits> alike_names;
  std::size_t alike_count = 0;
  for (const std::size_t i : Members(alike)) alike_names[alike_count++] = leaves.columns[i];
  const auto vertices_of = [&](std::size_t i) {
    return has_bit(&alike, i) ? std::span<const Vertex>(alike_names).first(alike_count)
                              : leaves.columns.subspan(i, 1);
  };

  std::size_t most = 0;
  Word used = 0;
  for (const auto [hold_columns, pivot_columns] : leaves.each) {
    const std::size_t holds = portable_popcount(hold_columns);
    const std::size_t pivots = portable_popcount(pivot_columns);
    const std::size_t chosen = std::min(pivots, room - holds);
    most = std::max(most, holds + chosen);
    used |= hold_columns | (pivot_columns & summed);
    add_binomials(&own.all[holds], pivots, chosen + 1);
    for (const std::size_t i : Members(hold_columns)) {
      add_binomials(&own.with_column[i][holds], pivots, chosen + 1);
    }
    for (const std::size_t i : Members(pivot_columns & summed)) {
      add_binomials(&own.with_column[i][holds + 1], pivots - 1, chosen);
    }
  }

  Credits& credits = credits_of(thread);
  const auto trimmed = [&](const ByColumns& counts) {
    std::size_t length = most + 1;
    while (length != 0 && counts[length - 1] == 0) --length;
    return std::span(counts).first(length);
  };
  const auto credit_product = [&](std::span<const Vertex> vertices, const ByColumns& counts,
                                  const SizeTally& common) {
    own.factor.counts.assign(trimmed(counts).begin(), trimmed(counts).end());
    own.product.counts.clear();
    own.product.add_product(own.factor, common, sizes.max);
    for (const Vertex v : vertices) {
      own.product.for_each_within(
          sizes, [&](std::size_t size, const BigCount& cliques) { credits.add(v, size, cliques); });
    }
  };
  if (leaves.pivots.empty()) {
    const std::size_t fewest = sizes.min - std::min(sizes.min, shared);
    const auto within = [&](const ByColumns& counts, std::size_t first) {
      const std::span<const Word> run = trimmed(counts);
      return run.subspan(std::min(first, run.size()));
    };
    for (const Word cliques : within(own.all, fewest)) credits.unvisited_total += cliques;
    for (const Vertex v : leaves.holds)
      credits.add_run(v, shared + fewest, within(own.all, fewest));
    const std::size_t first = std::max<std::size_t>(fewest, 1);
    for (const std::size_t i : Members(used)) {
      const std::span<const Word> run = within(own.with_column[i], first);
      for (const Vertex v : vertices_of(i)) credits.add_run(v, shared + first, run);
    }
  } else {
    const std::size_t pivots = leaves.pivots.size();
    credit_product(leaves.pivots, own.all, SizeTally::of_leaf(shared + 1, pivots - 1, sizes.max));
    const SizeTally common = SizeTally::of_leaf(shared, pivots, sizes.max);
    credit_product(leaves.holds, own.all, common);
    credits.unvisited_total += own.product.total_within(sizes);
    for (const std::size_t i : Members(used)) {
      credit_product(vertices_of(i), own.with_column[i], common);
    }
  }
  std::fill_n(own.all.begin(), most + 2, 0);
  for (const std::size_t i : Members(used)) std::fill_n(own.with_column[i].begin(), most + 2, 0);
}

double VertexSizeCounter::take(const Node& node, Task& task) {
  const VertexSizeTally tally = count_by_components(node, caches_, task, task.may_nest());
  Credits& credits = credits_of(task.thread());
  const auto single = [&](Vertex v, const SizeTally& a, const SizeTally& b) {
    stop_.check();
    a.for_each_in_product(b, selection_.sizes, [&](std::size_t size, const BigCount& cliques) {
      credits.add(v, size, cliques);
    });
  };
  const BigCount total = tally.multiply_out(single, kIgnoreCounts).total_within(selection_.sizes);
  credits.unvisited_total += total;
  return total.approximate();
}

}  // namespace parmce
