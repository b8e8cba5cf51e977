#include "search/root_builder.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace parmce {
namespace {

constexpr std::size_t kAnyWords = 0;

// Entry c is the row that has only column c - 1, and entry 0 is empty. So a row is the XOR of one
// entry for each neighbour, with no test for whether that neighbour is a candidate.
template <std::size_t kWords>
constexpr auto kColumnRows = [] {
  std::array<std::array<Word, kWords>, kWords * kWordBits + 1> rows{};
  for (std::size_t c = 0; c < kWords * kWordBits; ++c) rows[c + 1][c / kWordBits] = bit_of(c);
  return rows;
}();

template <std::size_t kWords>
struct RowVector {
  typedef Word Type __attribute__((vector_size(kWords * sizeof(Word))));  // `using` would drop it.
};
template <>
struct RowVector<1> {
  using Type = Word;
};

// Swaps the off-diagonal quarters of the block, then of each of its quarters, and so on down.
template <std::size_t kSize, std::size_t kHalf = kSize / 2>
void transpose(std::array<Word, kSize>& block) {
  constexpr Word kLow = ~Word{0} / (bit_of(kHalf) + 1);
  for (std::size_t first = 0; first < kSize; first += 2 * kHalf) {
    for (std::size_t i = first; i < first + kHalf; ++i) {
      const Word differing = ((block[i] >> kHalf) ^ block[i + kHalf]) & kLow;
      block[i] ^= differing << kHalf;
      block[i + kHalf] ^= differing;
    }
  }
  if constexpr (kHalf > 1) transpose<kSize, kHalf / 2>(block);
}

// Adds the transpose of one block of at most kSize rows to the block across the diagonal.
template <std::size_t kSize>
void mirror_block(Matrix& matrix, std::size_t down, std::size_t across) {
  const auto height = [&](std::size_t w) {
    return std::min(kWordBits, matrix.candidates.size() - w * kWordBits);
  };
  const std::size_t words = matrix.words;
  const Word* const from = matrix.row(down * kWordBits) + across;
  Word* const to = matrix.row(across * kWordBits) + down;
  std::array<Word, kSize> block{};
  for (std::size_t i = 0, rows = height(down); i < rows; ++i) block[i] = from[i * words];
  transpose(block);
  for (std::size_t i = 0, rows = height(across); i < rows; ++i) to[i * words] |= block[i];
}

// The scan finds each edge between two candidates from one end only. This adds the other.
void mirror(Matrix& matrix) {
  const std::size_t columns = matrix.candidates.size();
  if (columns <= 1) return;
  if (columns <= 8) return mirror_block<8>(matrix, 0, 0);
  if (columns <= 16) return mirror_block<16>(matrix, 0, 0);
  if (columns <= 32) return mirror_block<32>(matrix, 0, 0);
  for (std::size_t down = 0; down < matrix.words; ++down) {
    for (std::size_t across = 0; across < matrix.words; ++across) {
      mirror_block<kWordBits>(matrix, down, across);
    }
  }
}

}  // namespace

// Copies the lists of the first of `vertices` end to end, and returns how many it took. A short
// list is one copy of a fixed length, so no branch waits for a list to come from memory.
std::size_t RootBuilder::gather(std::span<const Vertex> vertices) {
  constexpr std::size_t kCopy = 16;
  const Adjacency& higher = graph_.higher;
  const Vertex* const safe_end = std::to_address(higher.targets.end());
  std::size_t lists = 0;
  std::size_t entries = 0;
  do {
    const auto list = higher[vertices[lists]];
    if (entries + list.size() + kCopy > gathered_.size()) {
      gathered_.resize(2 * (entries + list.size() + kCopy));
    }
    if (static_cast<std::size_t>(safe_end - list.data()) < list.size() + kCopy) {
      std::ranges::copy(list, &gathered_[entries]);
    } else {
      std::size_t done = 0;
      do {
        std::memcpy(&gathered_[entries + done], list.data() + done, kCopy * sizeof(Vertex));
      } while ((done += kCopy) < list.size());
    }
    entries += list.size();
    ends_[++lists] = entries;
  } while (lists < vertices.size() && lists < kGatheredLists && entries < kGatheredEntries);
  lists_scanned_ += lists;
  entries_scanned_ += entries;
  return lists;
}

// Writes a row for each of the gathered lists.
template <std::size_t kWords>
void RootBuilder::scan(std::size_t lists, Word* rows, std::size_t words) {
  const std::uint16_t* const column = &column_[0];
  const Vertex* const entries = gathered_.data();
  if constexpr (kWords == kAnyWords) {
    std::fill_n(rows, lists * words, 0);
    for (std::size_t i = 0; i < lists; ++i) {
      for (std::size_t e = ends_[i]; e < ends_[i + 1]; ++e) {
        if (column[entries[e]] != 0) set_bit(rows + i * words, column[entries[e]] - 1);
      }
    }
  } else {
    // One loop runs over all the lists, keeping a running XOR. A row is the change across its list.
    const std::size_t count = ends_[lists];
    constexpr std::size_t kWidth = std::bit_ceil(kWords);
    if (running_.size() < (count + 1) * kWidth) running_.resize(2 * (count + 1) * kWidth);
    Word* const running = running_.data();
    using Sum = typename RowVector<kWidth>::Type;
    Sum sum = {};
    std::memcpy(running, &sum, sizeof sum);
#pragma GCC unroll 4
    for (std::size_t e = 0; e < count; ++e) {
      Sum bit;
      std::memcpy(&bit, &kColumnRows<kWidth>[column[entries[e]]], sizeof bit);
      sum ^= bit;
      std::memcpy(running + (e + 1) * kWidth, &sum, sizeof sum);
    }
    for (std::size_t i = 0; i < lists; ++i) {
      for (std::size_t w = 0; w < kWords; ++w) {
        rows[i * kWords + w] = running[ends_[i] * kWidth + w] ^ running[ends_[i + 1] * kWidth + w];
      }
    }
  }
}

// The lower neighbours whose lists hold more than the root.
std::span<const Vertex> RootBuilder::lower_neighbors(Vertex root) {
  // A neighbour's list is seldom in the cache, so ask ahead for it, and further ahead for where it
  // is. The neighbours of the next roots follow this one's in memory.
  constexpr std::size_t kAhead = 24;
  const EdgeIndex* const offsets = graph_.higher.offsets.data();
  const Vertex* const targets = graph_.higher.targets.data();
  const auto neighbors = (*graph_.neighbors)[root];
  const Vertex* const last = &graph_.neighbors->targets.back();
  if (lower_.size() < neighbors.size()) lower_ = Buffer<Vertex>(neighbors.size());
  Vertex* lower = lower_.data();
  for (const Vertex& u : neighbors) {
    __builtin_prefetch(offsets + *(&u + std::min<std::size_t>(kAhead, last - &u)));
    __builtin_prefetch(targets + offsets[u]);
    __builtin_prefetch(targets + offsets[u + 1]);
    *lower = u;
    lower += (column_[u] == 0) & (offsets[u + 1] - offsets[u] > 1);
  }
  return {lower_.data(), lower};
}

// Returns false as soon as a lower neighbour proves adjacent to every candidate.
template <std::size_t kWords>
bool RootBuilder::fill_rows(Vertex root, Matrix& matrix) {
  const auto candidates = graph_.higher[root];
  const std::size_t words = kWords == kAnyWords ? matrix.words : kWords;
  const Word last_word = low_bits(candidates.size() - (words - 1) * kWordBits);

  Word* kept = matrix.row(candidates.size());
  for (auto lower = lower_neighbors(root); !lower.empty();) {
    const std::size_t lists = gather(lower);
    lower = lower.subspan(lists);
    scan<kWords>(lists, kept, words);
    bool covered = false;
    for (const Word *row = kept, *end = kept + lists * words; row != end; row += words) {
      Word any = kept[words - 1] = row[words - 1];
      Word missing = last_word ^ any;
      for (std::size_t w = 0; w + 1 < words; ++w) any |= kept[w] = row[w], missing |= ~row[w];
      covered |= missing == 0;
      kept += any != 0 ? words : 0;
    }
    if (covered) return false;
  }
  matrix.rows = (kept - matrix.row(0)) / words;
  for (std::size_t done = 0; done < candidates.size();) {
    const std::size_t lists = gather(candidates.subspan(done));
    scan<kWords>(lists, matrix.row(done), words);
    done += lists;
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
