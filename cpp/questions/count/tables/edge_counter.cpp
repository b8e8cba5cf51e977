#include "questions/count/tables/edge_counter.hpp"

namespace parmce {
namespace {

bool is_none(Word cliques) { return cliques == 0; }
bool is_none(const BigCount& cliques) { return cliques.is_zero(); }

template <class Number>
decltype(auto) as_number(const BigCount& cliques) {
  if constexpr (std::is_same_v<Number, Word>) {
    return Word{cliques.limbs()[0]};
  } else {
    return cliques;
  }
}

}  // namespace

template <class Number>
void EdgeCounter::credit(Credits& credits, std::span<const Vertex> some,
                         std::span<const Vertex> others, const Number& cliques) const {
  if (is_none(cliques)) return;  // Then they need not be adjacent.
  for (const Vertex u : some) {
    for (const Vertex v : others) credits.add(std::min(u, v), std::max(u, v), cliques);
  }
}

template <class Number>
void EdgeCounter::credit(Credits& credits, std::span<const Vertex> clique,
                         const Number& cliques) const {
  for (std::size_t i = 1; i < clique.size(); ++i) {
    if (i % kWordBits == 0) stop_.check();
    credit(credits, clique.subspan(i - 1, 1), clique.subspan(i), cliques);
  }
}

// With a bit for each clique in each column, the cliques of a pair are the bits that both have.
void EdgeCounter::take(const CliqueFamily& family) {
  const std::size_t thread = thread_index();
  Credits& credits = credits_of(thread);
  credit(credits, family.shared, Word{family.choices.size()});

  const std::size_t words = words_for(family.choices.size());
  std::vector<Word>& transposed = scratch_.of(thread, selection_.sizes).transposed;
  transposed.assign(family.optional.size() * words, 0);
  std::array<Word, kWordBits> partners;
  std::fill_n(partners.begin(), family.optional.size(), 0);
  Word used = 0;
  for (std::size_t c = 0; const Word choice : family.choices) {
    Word* const block = transposed.data() + c / kWordBits;
    const Word bit = bit_of(c++);
    used |= choice;
    for (const std::size_t i : Members(choice)) {
      block[i * words] |= bit;
      partners[i] |= choice;
    }
  }
  const auto with_both = [&](std::size_t i, std::size_t j) {
    const Word* const a = &transposed[i * words];
    const Word* const b = &transposed[j * words];
    Word cliques = 0;
    for (std::size_t w = 0; w < words; ++w) cliques += portable_popcount(a[w] & b[w]);
    return cliques;
  };
  for (const std::size_t i : Members(used)) {
    const Vertex u = family.optional[i];
    credit(credits, {&u, 1}, family.shared, with_both(i, i));
    for (const std::size_t j : Members(partners[i] & ~low_bits(i + 1))) {
      credits.add(u, family.optional[j], with_both(i, j));
    }
  }
}

// Two holds are in all of a leaf's cliques. With a pivot, a pair is in as many as the leaf would
// have if that vertex were a hold.
void EdgeCounter::take(const SctLeaves& leaves) {
  static const BigCount kNone;
  const std::size_t thread = thread_index();
  Scratch& own = scratch_.of(thread, selection_.sizes);
  BigCount total;
  own.leaf_cliques.clear();
  for (const auto [hold_columns, pivot_columns] : leaves.each) {
    const std::size_t holds = leaves.holds.size() + portable_popcount(hold_columns);
    const std::size_t pivots = leaves.pivots.size() + portable_popcount(pivot_columns);
    const auto with = [&](std::size_t fixed) {
      return fixed > pivots ? &kNone : &own.leaf_sizes.cliques(holds + fixed, pivots - fixed);
    };
    total += *own.leaf_cliques.emplace_back(LeafCliques{with(0), with(1), with(2)})[0];
  }
  Credits& credits = credits_of(thread);
  credits.unvisited_total += total;
  total.limbs().size() == 1 ? credit_leaves(leaves, own.leaf_cliques, own.small_sums, credits)
                            : credit_leaves(leaves, own.leaf_cliques, own.large_sums, credits);
}

template <class Number>
void EdgeCounter::credit_leaves(const SctLeaves& leaves, std::span<const LeafCliques> cliques,
                                std::unique_ptr<LeafSums<Number>>& kept, Credits& credits) const {
  if (!kept) kept = std::make_unique<LeafSums<Number>>();
  LeafSums<Number>& sums = *kept;
  std::array<Number, 3> shared{};  // By how many of the two shared vertices are pivots.
  std::array<Word, kWordBits> partners;
  std::fill_n(partners.begin(), leaves.columns.size(), 0);
  Word used = 0;
  for (std::size_t leaf = 0; leaf < leaves.each.size(); ++leaf) {
    const auto [hold_columns, pivot_columns] = leaves.each[leaf];
    const auto& all = as_number<Number>(*cliques[leaf][0]);
    const auto& with_one = as_number<Number>(*cliques[leaf][1]);
    const auto& with_two = as_number<Number>(*cliques[leaf][2]);
    shared[0] += all;
    shared[1] += with_one;
    shared[2] += with_two;
    const Word columns = hold_columns | pivot_columns;
    used |= columns;
    std::array<std::uint8_t, kWordBits> members;
    std::size_t count = 0;
    for (const std::size_t i : Members(hold_columns)) {
      sums.column_and_hold[i] += all;
      sums.column_and_pivot[i] += with_one;
      partners[i] |= columns;
      for (std::size_t j = 0; j < count; ++j) sums.columns[i][members[j]] += all;
      members[count++] = i;
    }
    const std::size_t holds = count;
    const bool has_two = !is_none(with_two);
    for (const std::size_t i : Members(pivot_columns)) {
      sums.column_and_hold[i] += with_one;
      sums.column_and_pivot[i] += with_two;
      partners[i] |= has_two ? columns : hold_columns;
      for (std::size_t j = 0; j < holds; ++j) sums.columns[i][members[j]] += with_one;
      for (std::size_t j = holds; j < count; ++j) sums.columns[i][members[j]] += with_two;
      members[count] = i;
      count += has_two;
    }
  }

  credit(credits, leaves.holds, shared[0]);
  credit(credits, leaves.holds, leaves.pivots, shared[1]);
  credit(credits, leaves.pivots, shared[2]);
  for (const std::size_t i : Members(used)) {
    const Vertex u = leaves.columns[i];
    credit(credits, {&u, 1}, leaves.holds, std::exchange(sums.column_and_hold[i], 0));
    credit(credits, {&u, 1}, leaves.pivots, std::exchange(sums.column_and_pivot[i], 0));
    for (const std::size_t j : Members(partners[i] & ~low_bits(i + 1))) {
      Number both = std::exchange(sums.columns[i][j], 0);
      both += std::exchange(sums.columns[j][i], 0);
      credit(credits, {&u, 1}, {&leaves.columns[j], 1}, both);
    }
  }
}

double EdgeCounter::take(const Node& node, Task& task) {
  const SizeBounds sizes = selection_.sizes;
  bool has_all = selection_.has_all_of(node);
  // A polynomial for each pair is costly, and maximal cliques often lie all on one side of a bound.
  if (!has_all && selection_.excluded == Excluded::kAsRows) {
    const SizeTally found = count_by_components(node, caches_of_sizes_, task, task.may_nest());
    if (found.total_within(sizes).is_zero()) return 0;
    has_all = found.smallest >= sizes.min && found.smallest + found.counts.size() <= sizes.max + 1;
  }
  const auto credit_pairs = [&](auto& caches, const auto& cliques_of) {
    const auto tally = count_by_components(node, caches, task, task.may_nest());
    Credits& credits = credits_of(task.thread());
    return tally.multiply_out([&](const auto&... /*single*/) { stop_.check(); },
                              [&](Vertex u, Vertex v, const auto& a, const auto& b) {
                                credit(credits, {&u, 1}, {&v, 1}, cliques_of(a, b));
                              });
  };
  BigCount total;
  if (has_all) {
    total = credit_pairs(caches_, [](auto& a, auto& b) { return a.total * b.total; }).total;
    if (has_empty_clique(node, selection_.excluded)) total = total.less_one();
  } else {
    total = credit_pairs(caches_by_size_, [&](const SizeTally& a, const SizeTally& b) {
              return a.product_within(b, sizes);
            }).total_within(sizes);
  }
  credits_of(task.thread()).unvisited_total += total;
  return total.approximate();
}

}  // namespace parmce
