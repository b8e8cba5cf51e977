#include "search/subproblem/root_builder.hpp"

#include <algorithm>

#include "search/subproblem/mirror.hpp"
#include "search/subproblem/row_scan.hpp"

namespace parmce {
namespace {

constexpr std::size_t kAnyWords = 0;
// Where the mean list has fewer entries than this, a shorter stride reads fewer blanks.
constexpr std::size_t kShortLists = 10;
constexpr std::size_t kShortStride = 4;

// A list is seldom in the cache, so ask ahead for it, and further ahead for where it is. The
// neighbours of the next roots follow this one's in memory.
constexpr std::ptrdiff_t kListsAhead = 8;

}  // namespace

RootBuilder::RootBuilder(const RankedGraph& graph, const Tuning& tuning, Excluded excluded)
    : graph_(graph),
      with_rows_(excluded == Excluded::kAsRows ? *graph.neighbors : graph.higher),
      tuning_(tuning),
      has_short_lists_(graph.higher.targets.size() < kShortLists * graph.size()),
      wide_columns_(graph.size()) {
  if (graph.size() <= tuning.direct_table_vertices) byte_columns_.emplace(graph.size());
}

// Returns false as soon as a lower neighbour proves adjacent to every candidate. Both kinds of
// neighbour share one pass, since for a small root the time goes to the mispredicted ends of loops.
template <std::size_t kWords, std::size_t kStride, class Columns>
bool RootBuilder::fill_rows(Vertex root, Columns& table, Matrix& matrix) {
  const std::size_t columns = graph_.higher.degree(root);
  const std::size_t words = kWords == kAnyWords ? matrix.words : kWords;
  const Word last_word = low_bits(columns - (words - 1) * kWordBits);
  const EdgeIndex* const offsets = graph_.higher.offsets.data();
  const Vertex* const targets = graph_.higher.targets.data();
  const EdgeIndex target_count = graph_.higher.targets.size();
  const Vertex* const last_neighbor = &with_rows_.targets.back();
  Word* const bits = matrix.row(0);
  std::size_t rows = columns;
  std::size_t scanned = 0;
  bool covered = false;
  table.assign(graph_.higher[root]);
  const auto column_of = table.finder();
  for (const Vertex& u : with_rows_[root]) {
    if (last_neighbor - &u >= 2 * kListsAhead) {
      __builtin_prefetch(offsets + (&u)[2 * kListsAhead]);
      const EdgeIndex* const later = offsets + (&u)[kListsAhead];
      __builtin_prefetch(targets + later[0]);
      if (kStride != kShortStride) __builtin_prefetch(targets + (later[0] + later[1]) / 2);
      __builtin_prefetch(targets + later[1]);
    }
    const EdgeIndex* const ends = offsets + u;
    const std::span list(targets + ends[0], targets + ends[1]);
    const std::size_t column = column_of(u);
    // A lower neighbour's column wraps round, so it gets the next free row.
    Word* const row = bits + std::min(column - 1, rows) * words;
    if (kWords == kAnyWords || ends[1] + kStride > target_count) {
      scan_row_singly(list, column_of, row, words);
    } else if constexpr (kWords != kAnyWords) {
      scan_row<kWords, kStride>(list, root, column_of, row);
    }
    scanned += kEntriesPerList + list.size();
    Word any = row[words - 1];
    Word missing = last_word ^ any;
    for (std::size_t w = 0; w + 1 < words; ++w) any |= row[w], missing |= ~row[w];
    covered = missing == 0;
    if (covered) break;
    rows += (column == 0) & (any != 0);
  }
  table.erase(graph_.higher[root]);
  matrix.rows = rows;
  scanned_ = scanned;
  return !covered;
}

bool RootBuilder::fill_rows(Vertex root, Matrix& matrix) {
  static_assert(2 * kWordBits <= HashedColumns::kMostCandidates);
  switch (matrix.words) {
    case 0:
      return true;
    case 1:
      if (has_short_lists_) {
        return byte_columns_ ? fill_rows<1, kShortStride>(root, *byte_columns_, matrix)
                             : fill_rows<1, kShortStride>(root, hashed_columns_, matrix);
      }
      return byte_columns_ ? fill_rows<1>(root, *byte_columns_, matrix)
                           : fill_rows<1>(root, hashed_columns_, matrix);
    case 2:
      return byte_columns_ ? fill_rows<2>(root, *byte_columns_, matrix)
                           : fill_rows<2>(root, hashed_columns_, matrix);
    case 3:
      return fill_rows<3>(root, wide_columns_, matrix);
    case 4:
      return fill_rows<4>(root, wide_columns_, matrix);
    default:
      return fill_rows<kAnyWords>(root, wide_columns_, matrix);
  }
}

bool RootBuilder::fits_matrix(Vertex root) const {
  const std::size_t columns = graph_.higher.degree(root);
  const auto neighbors = with_rows_[root];
  if (tuning_.fits_matrix(columns, neighbors.size(), 0)) return true;
  std::size_t entries = 0;
  for (const Vertex u : neighbors) entries += graph_.higher.degree(u);
  return tuning_.fits_matrix(columns, neighbors.size(), entries);
}

RootBuilder::Outcome RootBuilder::build(Vertex root, Matrix& matrix) {
  const auto candidates = graph_.higher[root];
  const std::size_t degree = with_rows_.degree(root);
  scanned_ = 0;
  if (candidates.empty() && degree != 0) return Outcome::kNoCliques;
  if (!fits_matrix(root)) return Outcome::kTooLarge;

  matrix.words = words_for(candidates.size());
  matrix.rows = 0;
  matrix.barred.clear();
  const std::size_t room = degree * matrix.words + kMirroredWords;
  if (matrix.bits.size() < room) matrix.bits = Buffer<Word>(room);
  if (!fill_rows(root, matrix)) return Outcome::kNoCliques;
  matrix.candidates.resize(candidates.size());
  mirror(matrix);
  Word in_all = ~Word{0};
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    matrix.candidates[i] = graph_.name(candidates[i]);
    in_all &= matrix.bits[i] | bit_of(i);
  }
  const bool is_clique = matrix.words == 1 && in_all == low_bits(candidates.size());
  return is_clique ? Outcome::kOneClique : Outcome::kMatrix;
}

Lists RootBuilder::build_lists(Vertex root) const {
  Lists lists = lists_among(*graph_.neighbors, (*graph_.neighbors)[root], [&](Vertex u) {
    return std::ranges::binary_search(graph_.higher[root], u) ? graph_.name(u) : kNoVertex;
  });
  lists.clique = {graph_.name(root)};
  return lists;
}

std::size_t RootBuilder::steps() const {
  constexpr std::size_t kStepsPerRoot = 10;
  constexpr std::size_t kEntriesPerStep = 12;
  return kStepsPerRoot + scanned_ / kEntriesPerStep;
}

}  // namespace parmce
