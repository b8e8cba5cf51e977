// A changed edge with up to eight columns, as most have.
//
// Returns  the cliques that the edge owns. par_ttt_exclude_edges.cpp says what is barred and
//          excluded.
// Idea     No matrix and no search: all subsets of the columns are tested at once, as in the
//          kernel's leaves. A vertex rules out the subsets of its row, which it would extend.
#include "dynamic/subproblem/few_columns.hpp"

namespace parmce {
namespace {

using SmallRows = std::array<std::uint8_t, kTableCandidates>;

// A SubsetTable in two vectors of a width that every CPU has.
class RuledOut {
 public:
  // The empty subset, and those with two members that `rows` does not join.
  explicit RuledOut(const SmallRows& rows) {
    add_subsets_of(0);
    for (std::size_t i = 0; i < kTableCandidates; ++i) {
      const SubsetTable& joined = kSubsetsOf[rows[i] | bit_of(i)];
      low_ |= half(kSubsetsWith[i], 0) & ~half(joined, 0);
      high_ |= half(kSubsetsWith[i], 1) & ~half(joined, 1);
    }
  }

  void add_subsets_of(std::size_t row) {
    low_ |= half(kSubsetsOf[row], 0);
    high_ |= half(kSubsetsOf[row], 1);
  }

  SubsetTable others_of(std::size_t candidates) const {
    const Vector low = half(kSubsetsOf[candidates], 0) & ~low_;
    const Vector high = half(kSubsetsOf[candidates], 1) & ~high_;
    return {{low[0], low[1], high[0], high[1]}};
  }

 private:
  using Vector = Word __attribute__((vector_size(16), may_alias));
  static Vector half(const SubsetTable& table, std::size_t which) {
    return reinterpret_cast<const Vector*>(&table)[which];
  }

  Vector low_ = {};
  Vector high_ = {};
};

}  // namespace

void solve_few_columns(const Neighborhood& around, const ScannedLists& lists, VertexWords& table,
                       EdgeSolvers solvers, Task& task) {
  // A cell's low byte is its row on the side that lacks the edge, and its high byte the other.
  const auto cells = table.as<std::uint16_t>();
  const auto without = [&](Vertex v) -> std::size_t { return cells[v] & 0xff; };
  const auto with = [&](Vertex v) -> std::size_t { return cells[v] >> 8; };
  const Link only_with = only_on(around.side);
  const Link only_without = only_on(other(around.side));
  const std::size_t count = around.columns;
  cells.set(lists.common, 0);
  for (const Runs& outer : lists.outer) cells.set(outer.all, 0);
  for (std::size_t i = 0; i < count; ++i) {
    const Runs& list = lists.columns[i];
    cells.add(list.run(Link::kKept), 0x101 << i);
    if (list.changed().empty()) continue;
    cells.add(list.run(only_without), 0x001 << i);
    cells.add(list.run(only_with), 0x100 << i);
  }

  std::array<Vertex, kTableCandidates> columns{};
  SmallRows kept{};
  SmallRows unbarred{};
  std::array<std::size_t, 3> candidates{};
  for (std::size_t i = 0; i < count; ++i) {
    const auto [v, links, candidate_in] = around.common[i];
    columns[i] = v;
    for (std::size_t k = 0; k < candidates.size(); ++k)
      candidates[k] |= (candidate_in >> k & 1) << i;
    unbarred[i] = kept[i] = with(lists.common[i]) & without(lists.common[i]);
    for (const std::size_t j : Members(with(lists.common[i]) ^ kept[i])) {
      if (!around.bars(kHolding, v, around.common[j].vertex)) unbarred[i] |= bit_of(j);
    }
  }
  const auto report = [&](ParTtt& solver, std::span<const Vertex> clique, SubproblemSet which,
                          const RuledOut& ruled_out) {
    solver.take_subsets(clique, {columns.data(), count},
                        ruled_out.others_of(candidates[std::countr_zero(which)]), task);
  };

  if ((around.asked & kHolding) != 0) {
    RuledOut ruled_out(unbarred);
    for (const Vertex v : lists.common) ruled_out.add_subsets_of(with(v));
    report(*solvers.holding, std::array{around.edge.low, around.edge.high}, kHolding, ruled_out);
  }
  for (std::size_t end = 0; end < 2; ++end) {
    if ((around.asked & kSubsumedAt[end]) == 0) continue;
    const Runs& outer = lists.outer[end];
    RuledOut ruled_out(kept);
    const auto exclude_if_earlier = [&](Vertex v) {
      ruled_out.add_subsets_of(lists.vertex_of(v) < around.end(1 - end) ? with(v) : 0);
    };
    for (const Vertex v : outer.run(Link::kKept)) {
      ruled_out.add_subsets_of(without(v));
      if ((with(v) & ~without(v)) != 0) exclude_if_earlier(v);
    }
    for (const Vertex v : outer.run(only_without)) ruled_out.add_subsets_of(without(v));
    for (const Vertex v : outer.run(only_with)) exclude_if_earlier(v);
    report(*solvers.subsumed, std::array{around.end(end)}, kSubsumedAt[end], ruled_out);
  }
}

}  // namespace parmce
