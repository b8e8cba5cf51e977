#include "search/root_builder.hpp"

#include <algorithm>
#include <array>

namespace parmce {
namespace {

constexpr std::size_t kAnyWords = 0;

// Entry c is the row that has only column c - 1, and entry 0 is empty. So a row is the OR of one
// entry for each neighbour, with no test for whether that neighbour is a candidate.
template <std::size_t kWords>
constexpr auto kColumnRows = [] {
  std::array<std::array<Word, kWords>, kWords * kWordBits + 1> rows{};
  for (std::size_t c = 0; c < kWords * kWordBits; ++c) rows[c + 1][c / kWordBits] = bit_of(c);
  return rows;
}();

using Block = std::array<Word, kWordBits>;

// Swaps the off-diagonal quarters of the block, then of each of its quarters, and so on down.
template <std::size_t kHalf = kWordBits / 2>
void transpose(Block& block) {
  constexpr Word kLow = ~Word{0} / (bit_of(kHalf) + 1);
  for (std::size_t first = 0; first < kWordBits; first += 2 * kHalf) {
    for (std::size_t i = first; i < first + kHalf; ++i) {
      const Word differing = ((block[i] >> kHalf) ^ block[i + kHalf]) & kLow;
      block[i] ^= differing << kHalf;
      block[i + kHalf] ^= differing;
    }
  }
  if constexpr (kHalf > 1) transpose<kHalf / 2>(block);
}

// The scan finds each edge between two candidates from one end only. This adds the other.
void mirror(Matrix& matrix) {
  constexpr std::size_t kFewColumns = 12;  // Their bits are fewer than the steps of a transpose.
  const std::size_t columns = matrix.candidates.size();
  if (columns <= kFewColumns) {
    Word* const rows = matrix.bits.data();
    for (std::size_t i = 1; i < columns; ++i) {
      Word gained = 0;
      for (std::size_t j = 0; j < i; ++j) {
        gained |= (rows[j] >> i & 1) << j;
        rows[j] |= (rows[i] >> j & 1) << i;
      }
      rows[i] |= gained;
    }
    return;
  }
  const auto height = [&](std::size_t w) { return std::min(kWordBits, columns - w * kWordBits); };
  for (std::size_t a = 0; a < matrix.words; ++a) {
    for (std::size_t b = 0; b < matrix.words; ++b) {
      Block block{};
      for (std::size_t i = 0; i < height(a); ++i) block[i] = matrix.row(a * kWordBits + i)[b];
      transpose(block);
      for (std::size_t i = 0; i < height(b); ++i) matrix.row(b * kWordBits + i)[a] |= block[i];
    }
  }
}

}  // namespace

template <std::size_t kWords>
void RootBuilder::scan(std::span<const Vertex> list, Word* row, std::size_t words) {
  ++lists_scanned_;
  entries_scanned_ += list.size();
  const std::uint16_t* const column = &column_[0];
  if constexpr (kWords == kAnyWords) {
    std::fill_n(row, words, 0);
    for (const Vertex u : list) {
      if (column[u] != 0) set_bit(row, column[u] - 1);
    }
  } else {
    std::array<Word, kWords> sum{};
    for (const Vertex u : list) {
      for (std::size_t w = 0; w < kWords; ++w) sum[w] |= kColumnRows<kWords>[column[u]][w];
    }
    std::ranges::copy(sum, row);
  }
}

// Returns false as soon as a lower neighbour proves adjacent to every candidate.
template <std::size_t kWords>
bool RootBuilder::fill_rows(Vertex root, Matrix& matrix) {
  const Adjacency& higher = graph_.higher;
  const auto candidates = higher[root];
  const std::size_t words = kWords == kAnyWords ? matrix.words : kWords;
  const Word last_word = low_bits(candidates.size() - (words - 1) * kWordBits);

  // A neighbour's list is seldom in the cache, so ask for all of them before reading any.
  const auto neighbors = (*graph_.neighbors)[root];
  if (lower_.size() < neighbors.size()) lower_ = Buffer<Vertex>(neighbors.size());
  std::size_t lower_count = 0;
  for (const Vertex u : neighbors) {
    __builtin_prefetch(higher.targets.data() + higher.offsets[u]);
    lower_[lower_count] = u;
    lower_count += column_[u] == 0 && higher.degree(u) > 1;  // One of them is the root.
  }

  Word* row = matrix.row(candidates.size());
  for (const Vertex u : std::span(lower_).first(lower_count)) {
    scan<kWords>(higher[u], row, words);
    Word any = row[words - 1];
    Word missing = last_word ^ row[words - 1];
    for (std::size_t w = 0; w + 1 < words; ++w) any |= row[w], missing |= ~row[w];
    if (missing == 0) return false;
    row += any != 0 ? words : 0;
  }
  matrix.rows = (row - matrix.row(0)) / words;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    scan<kWords>(higher[candidates[i]], matrix.row(i), words);
  }
  return true;
}

bool RootBuilder::fits_matrix(Vertex root) const {
  const std::size_t columns = graph_.higher.degree(root);
  const auto neighbors = (*graph_.neighbors)[root];
  if (tuning_.fits_matrix(columns, neighbors.size(), 0)) return true;
  std::size_t entries = 0;
  for (const Vertex u : neighbors) entries += graph_.higher.degree(u);
  return tuning_.fits_matrix(columns, neighbors.size(), entries);
}

RootBuilder::Outcome RootBuilder::build(Vertex root, Matrix& matrix) {
  const auto candidates = graph_.higher[root];
  const std::size_t degree = graph_.neighbors->degree(root);
  lists_scanned_ = entries_scanned_ = 0;
  if (candidates.empty() && degree != 0) return Outcome::kNoCliques;
  if (!fits_matrix(root)) return Outcome::kTooLarge;

  matrix.words = words_for(candidates.size());
  matrix.rows = 0;
  matrix.barred.clear();
  if (matrix.bits.size() < degree * matrix.words) matrix.bits = Buffer<Word>(degree * matrix.words);
  for (std::size_t i = 0; i < candidates.size(); ++i) column_[candidates[i]] = i + 1;
  const bool has_cliques = matrix.words == 0   ? true
                           : matrix.words == 1 ? fill_rows<1>(root, matrix)
                           : matrix.words == 2 ? fill_rows<2>(root, matrix)
                           : matrix.words == 3 ? fill_rows<3>(root, matrix)
                           : matrix.words == 4 ? fill_rows<4>(root, matrix)
                                               : fill_rows<kAnyWords>(root, matrix);
  matrix.candidates.resize(candidates.size());
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    column_[candidates[i]] = 0;
    matrix.candidates[i] = graph_.name(candidates[i]);
  }
  if (!has_cliques) return Outcome::kNoCliques;
  mirror(matrix);
  return Outcome::kMatrix;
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
  constexpr std::size_t kStepsPerList = 2;
  constexpr std::size_t kEntriesPerStep = 12;
  return kStepsPerRoot + kStepsPerList * lists_scanned_ + entries_scanned_ / kEntriesPerStep;
}

}  // namespace parmce
