#include "search/subproblem/root_builder.hpp"

#include <algorithm>

#include "base/threads/arena.hpp"
#include "search/subproblem/mirror.hpp"
#include "search/subproblem/row_scan.hpp"

namespace parmce {
namespace {

constexpr std::size_t kAnyWords = 0;
// No further, since a root that proves covered leaves its last lists unread.
constexpr std::ptrdiff_t kListsAhead = 8;

// Whether each thread may have a table of so many bytes for every vertex. It must stay in the
// thread's cache, and all of them together must be small beside the graph.
bool suits_direct_table(const RankedGraph& graph, const Tuning& tuning, std::size_t bytes) {
  if (graph.size() <= tuning.direct_table_vertices) return true;
  return graph.is_local && tuning.direct_table_vertices != 0 &&
         thread_count() * graph.size() * bytes <= sizeof(Vertex) * graph.higher.targets.size();
}

}  // namespace

RootBuilder::RootBuilder(const RankedGraph& graph, const Tuning& tuning, Excluded excluded)
    : graph_(graph), reader_(graph, excluded), tuning_(tuning), wide_places_(graph.size(), 0) {
  if (suits_direct_table(graph, tuning, 1)) byte_columns_.emplace(graph.size());
  if (suits_direct_table(graph, tuning, 3)) wide_columns_.emplace(graph.size());
}

// Returns false as soon as a lower neighbour proves adjacent to every candidate. Both kinds of
// neighbour share one pass, since for a small root the time goes to the mispredicted ends of loops.
template <std::size_t kWords, class Columns>
bool RootBuilder::fill_rows(RootLists lists, Columns& table, Matrix& matrix) {
  const std::size_t columns = lists.candidates.size();
  const std::size_t words = kWords == kAnyWords ? matrix.words : kWords;
  const Word last_word = low_bits(columns - (words - 1) * kWordBits);
  Word* const bits = matrix.row(0);
  std::size_t rows = columns;
  std::size_t scanned = 0;
  bool covered = false;
  table.assign(lists.candidates);
  const auto column_of = table.finder();
  for (const Vertex& u : lists.with_rows) {
    const std::span<const Vertex> list = lists.higher<kListsAhead, true>(u);
    const std::size_t column = column_of(u);
    // A lower neighbour's column wraps round, so it gets the next free row.
    Word* const row = bits + std::min(column - 1, rows) * words;
    if constexpr (kWords == kAnyWords) {
      scan_row_singly(list, column_of, row, words);
    } else {
      scan_row<kWords>(list, column_of, row);
    }
    scanned += kEntriesPerList + list.size();
    Word any = row[words - 1];
    Word missing = last_word ^ any;
    for (std::size_t w = 0; w + 1 < words; ++w) any |= row[w], missing |= ~row[w];
    covered = missing == 0;
    if (covered) break;
    rows += (column == 0) & (any != 0);
  }
  table.erase(lists.candidates);
  matrix.rows = rows;
  scanned_ = scanned;
  return !covered;
}

bool RootBuilder::fill_rows(const RootLists& lists, Matrix& matrix) {
  static_assert(2 * kWordBits <= HashedColumns::kMostCandidates);
  const auto fill_narrow = [&](auto& table) {
    return matrix.words == 1 ? fill_rows<1>(lists, table, matrix)
                             : fill_rows<2>(lists, table, matrix);
  };
  const auto fill_wide = [&](auto& table) {
    if (matrix.words == 3) return fill_rows<3>(lists, table, matrix);
    if (matrix.words == 4) return fill_rows<4>(lists, table, matrix);
    return fill_rows<kAnyWords>(lists, table, matrix);
  };
  if (matrix.words == 0) return true;
  if (matrix.words > 2) return wide_columns_ ? fill_wide(*wide_columns_) : fill_wide(wide_places_);
  return byte_columns_ ? fill_narrow(*byte_columns_) : fill_narrow(hashed_columns_);
}

bool RootBuilder::fits_matrix(const RootLists& lists) const {
  const std::size_t columns = lists.candidates.size();
  if (tuning_.fits_matrix(columns, lists.with_rows.size(), 0)) return true;
  std::size_t entries = 0;
  for (const Vertex u : lists.with_rows) entries += graph_.higher.degree(u);
  return tuning_.fits_matrix(columns, lists.with_rows.size(), entries);
}

RootBuilder::Outcome RootBuilder::build(Vertex root, Matrix& matrix) {
  const RootLists lists = reader_.lists_of(root);
  const auto candidates = lists.candidates;
  const std::size_t degree = lists.with_rows.size();
  scanned_ = 0;
  if (candidates.empty() && degree != 0) return Outcome::kNoCliques;
  if (!fits_matrix(lists)) return Outcome::kTooLarge;

  matrix.words = words_for(candidates.size());
  matrix.rows = 0;
  matrix.barred.clear();
  const std::size_t room = degree * matrix.words + kMirroredWords;
  if (matrix.bits.size() < room) matrix.bits = Buffer<Word>(room);
  if (!fill_rows(lists, matrix)) return Outcome::kNoCliques;
  matrix.candidates.resize(candidates.size());
  mirror(matrix);
  Word in_all = ~Word{0};
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    matrix.candidates[i] = graph_.name_at(candidates[i]);
    in_all &= matrix.bits[i] | bit_of(i);
  }
  const bool is_clique = matrix.words == 1 && in_all == low_bits(candidates.size());
  return is_clique ? Outcome::kOneClique : Outcome::kMatrix;
}

Lists RootBuilder::build_lists(Vertex root) const {
  const auto vertex_at = [&](Vertex place) { return graph_.vertex_at(place); };
  Lists lists = lists_among(*graph_.neighbors, graph_.neighbors_at(root), [&](Vertex u) {
    const bool is_higher = std::ranges::binary_search(graph_.higher[root], u, {}, vertex_at);
    return is_higher ? graph_.name(u) : kNoVertex;
  });
  lists.clique = {graph_.name_at(root)};
  return lists;
}

std::size_t RootBuilder::steps() const {
  constexpr std::size_t kStepsPerRoot = 10;
  constexpr std::size_t kEntriesPerStep = 12;
  return kStepsPerRoot + scanned_ / kEntriesPerStep;
}

}  // namespace parmce
