// ParTTTExcludeEdges.
//
// Returns  the maximal cliques of a subproblem that hold no barred edge.
// Needs    the subproblem's K, cand and fini, as vertices of one side of a changing graph.
// Idea     A barred edge (the paper's excluded edge) still counts for maximality, but is never
//          taken: a branch on one of its ends moves the other from cand to fini. ParTtt does that
//          for any barred pairs, so this file only builds the matrix, or has edge_lists.cpp build
//          sorted lists.
//
// Barring enforces the rule of edge_subproblems.hpp that one edge owns each clique. A search for
// cliques that hold the edge bars the earlier changed edges, and a search for subsumed cliques bars
// all changed edges. The latter must also skip a clique that a smaller vertex than the edge's other
// end subsumes. So each such vertex joins fini, with its row from the side that has the edge.
#include "dynamic/par_ttt_exclude_edges.hpp"

#include "dynamic/subproblem/edge_lists.hpp"
#include "dynamic/subproblem/few_columns.hpp"

namespace parmce {
namespace {

using OneWordWide = std::integral_constant<std::size_t, 1>;

bool has_more(const Word* bits, const Word* than, std::size_t words) {
  Word more = 0;
  for (std::size_t w = 0; w < words; ++w) more |= bits[w] & ~than[w];
  return more != 0;
}

// Makes one subproblem's matrix out of the neighbourhood's rows.
template <class Width>
class MatrixFiller {
 public:
  MatrixFiller(const Neighborhood& around, SubproblemSet which, Width words,
               std::size_t most_excluded, Matrix& matrix, MatrixScratch& scratch)
      : around_(around), words_(words), matrix_(matrix), scratch_(scratch) {
    scratch.candidates.resize(words);
    scratch.lone.resize(words);
    candidates_ = scratch.candidates.data();
    lone_ = scratch.lone.data();
    std::fill_n(candidates_, std::size_t{words}, 0);
    matrix.candidates.resize(around.columns);
    for (std::size_t i = 0; i < around.columns; ++i) {
      matrix.candidates[i] = around.common[i].vertex;
      candidates_[i / kWordBits] |= (around.common[i].candidate_in & which) != 0 ? bit_of(i) : 0;
    }
    matrix.words = words;
    matrix.barred.clear();
    const std::size_t room = (around.columns + most_excluded + kSpareRows) * words;
    if (matrix.bits.size() < room) matrix.bits = Buffer<Word>(room + room / 2);
    next_ = matrix.row(around.columns);
  }

  // Copies the columns' rows from `this_side`. An edge between candidates that `other_side` lacks
  // is a changed edge, which the subproblem may bar.
  template <SubproblemSet kWhich>
  void copy_columns(const Word* this_side, const Word* other_side) {
    const std::size_t size = around_.columns * words_;
    std::copy_n(this_side, size, matrix_.bits.data());
    std::copy_n(candidates_, std::size_t{words_}, lone_);
    for (const std::size_t i : Members(candidates_, words_)) {
      for (std::size_t w = 0; w < words_; ++w) {
        const std::size_t at = i * words_ + w;
        lone_[w] &= ~this_side[at];
        for (const std::size_t bit : Members(this_side[at] & ~other_side[at] & candidates_[w])) {
          const Vertex v = matrix_.candidates[w * kWordBits + bit];
          if (!around_.bars(kWhich, matrix_.candidates[i], v)) continue;
          matrix_.barred.resize(size);
          matrix_.barred[at] |= bit_of(bit);
        }
      }
    }
    for (std::size_t w = 0; w < words_; ++w) candidates_[w] ^= lone_[w];
  }

  // Adds `count` rows of excluded vertices. Most are adjacent to at most one candidate, and are not
  // stored: a candidate with a neighbour among the others is no maximal clique alone.
  void exclude(const Word* rows, std::size_t count) {
    Word* next = next_;
    if constexpr (std::is_same_v<Width, OneWordWide>) {
      const Word candidates = *candidates_;
      Word touched = 0;
      for (const Word whole : std::span(rows, count)) {
        const Word row = whole & candidates;
        touched |= whole;
        *next = row;
        next += (row & (row - 1)) != 0;
      }
      *lone_ &= ~touched;
    } else {
      for (; count != 0; --count, rows += words_) {
        Word any = 0;
        Word several = 0;
        for (std::size_t w = 0; w < words_; ++w) {
          const Word row = next[w] = rows[w] & candidates_[w];
          lone_[w] &= ~rows[w];
          several |= row & (any != 0 ? ~Word{0} : row - 1);
          any |= row;
        }
        next += several != 0 ? words_ : 0;
      }
    }
    next_ = next;
  }

  void solve(std::span<const Vertex> clique, ParTtt& solver, Task& task) {
    matrix_.rows = (next_ - matrix_.bits.data()) / words_;
    std::vector<Vertex>& lasts = scratch_.lasts;
    lasts.clear();
    for (const std::size_t i : Members(lone_, words_)) lasts.push_back(matrix_.candidates[i]);
    if (!lasts.empty()) solver.take(clique, lasts, task);
    if (std::any_of(candidates_, candidates_ + words_, std::identity())) {
      solver.solve_padded(clique, scratch_.candidates, task);
    }
  }

 private:
  const Neighborhood& around_;
  Width words_;
  Matrix& matrix_;
  MatrixScratch& scratch_;
  Word* candidates_;
  // The candidates that are adjacent to no other, nor to an excluded vertex. Each makes a maximal
  // clique with K. All that are adjacent to no other leave `candidates_`.
  Word* lone_;
  Word* next_;
};

}  // namespace

void ParTttExcludeEdges::solve(const Neighborhood& around, EdgeSolvers solvers, Task& task) {
  constexpr std::size_t kWordsPerRow = 8;  // Making a row for sorted lists costs about as much.
  const std::size_t list_cost = around.column_entries + kWordsPerRow * around.rows();
  if (!task.tuning().fits_matrix(around.columns, around.rows(), list_cost)) {
    for (const SubproblemSet which : {kHolding, kSubsumedAt[0], kSubsumedAt[1]}) {
      if ((around.asked & which) == 0) continue;
      Solver& solver = which == kHolding ? *solvers.holding : *solvers.subsumed;
      solver.solve(edge_lists(around, which, graph_, table_, task.stop()), task);
    }
    return;
  }
  task.charge(lists_.fill(around, task.tuning()) / kEntriesPerStep);
  table_.cover(lists_.cells());
  if (around.columns <= std::min(kTableCandidates, task.tuning().tiny_candidates)) {
    task.charge(4 * lists_.rows() / kEntriesPerStep);
    return solve_few_columns(around, lists_, table_, solvers, task);
  }
  task.charge(rows_.fill(task.stop()) / kEntriesPerStep);
  if (around.columns <= kWordBits) return solve_on_matrices(around, OneWordWide(), solvers, task);
  solve_on_matrices(around, words_for(around.columns), solvers, task);
}

template <class Width>
void ParTttExcludeEdges::solve_on_matrices(const Neighborhood& around, Width words,
                                           EdgeSolvers solvers, Task& task) {
  // The rows on the side that has the edge, and on the side that lacks it.
  const Word* const with = rows_.on(around.side);
  const Word* const without = rows_.on(other(around.side));
  const std::size_t common = around.common.size();

  if ((around.asked & kHolding) != 0) {
    MatrixFiller filler(around, kHolding, words, common, solvers.holding->matrix(task), scratch_);
    filler.template copy_columns<kHolding>(with, without);
    for (std::size_t i = 0; i < common; ++i) {
      if ((around.common[i].candidate_in & kHolding) == 0) filler.exclude(with + i * words, 1);
    }
    filler.solve(std::array{around.edge.low, around.edge.high}, *solvers.holding, task);
  }

  for (std::size_t end = 0; end < 2; ++end) {
    if ((around.asked & kSubsumedAt[end]) == 0) continue;
    const Runs& outer = lists_.outer[end];
    const Vertex subsumer = around.end(1 - end);
    MatrixFiller filler(around, kSubsumedAt[end], words, 2 * (common + outer.all.size()),
                        solvers.subsumed->matrix(task), scratch_);
    // Excludes v by its row in `with`, if v is smaller than the subsumer. That is needless if v's
    // edge to K is kept and its row in `without` has all the same bits.
    const auto exclude_if_earlier = [&](Vertex v, std::size_t row, bool is_kept) {
      const Word* const row_with = with + row * words;
      if ((!is_kept || has_more(row_with, without + row * words, words)) &&
          lists_.vertex_of(v) < subsumer) {
        filler.exclude(row_with, 1);
      }
    };
    filler.template copy_columns<kSubsumed>(without, with);
    for (std::size_t i = 0; i < common; ++i) {
      const CommonNeighbor& neighbor = around.common[i];
      const bool is_kept = neighbor.links[end] == Link::kKept;
      if (is_kept && (neighbor.candidate_in & kSubsumedAt[end]) == 0) {
        filler.exclude(without + i * words, 1);
      }
      exclude_if_earlier(lists_.common[i], i, is_kept);
    }
    const std::size_t first = common + (end == 0 ? 0 : lists_.outer[0].all.size());
    const auto row_of = [&](const Vertex* place) { return first + (place - outer.all.data()); };
    for (const Link link : {Link::kKept, only_on(other(around.side))}) {
      filler.exclude(without + row_of(outer.run(link).data()) * words, outer.run(link).size());
    }
    // Few rows differ between the sides, so compare them in blocks and skip most blocks whole.
    for (std::size_t block = 0; block < outer.kept; block += kRowsPerBlock) {
      const auto some =
          outer.all.subspan(block, std::min<std::size_t>(kRowsPerBlock, outer.kept - block));
      const std::size_t at = (first + block) * words;
      if (!has_more(with + at, without + at, kRowsPerBlock * words)) continue;
      for (const Vertex& v : some) exclude_if_earlier(v, row_of(&v), true);
    }
    for (const Vertex& v : outer.run(only_on(around.side)))
      exclude_if_earlier(v, row_of(&v), false);
    filler.solve(std::array{around.end(end)}, *solvers.subsumed, task);
  }
}

}  // namespace parmce
