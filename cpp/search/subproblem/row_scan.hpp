// Turns a list of vertices into a row of a matrix. Most of the time on a sparse graph goes here.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <span>

#include "base/bits.hpp"
#include "graph/adjacency.hpp"

namespace parmce {

// Entry c is the row that has only column c - 1, and entry 0 is empty. So a row is the OR of one
// entry for each vertex, with no test for whether that vertex is a candidate.
template <std::size_t kWords>
inline constexpr auto kColumnRows = [] {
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

// Reads several entries at a time, which leaves few ends of loops to mispredict. kSpareEntries must
// follow the list. In the last stride it keeps the row after each entry, and picks the right one.
template <std::size_t kWords, class Finder>
[[gnu::always_inline]] inline void scan_row(std::span<const Vertex> list, Finder column_of,
                                            Word* row) {
  constexpr std::size_t kStride = kSpareEntries;
  constexpr std::size_t kWidth = std::bit_ceil(kWords);
  typename RowVector<kWidth>::Type found = {};
  const auto add = [&](Vertex u) {
    decltype(found) bit;
    std::memcpy(&bit, &kColumnRows<kWidth>[column_of(u)], sizeof bit);
    found |= bit;
  };
  for (; list.size() > kStride; list = list.subspan(kStride)) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kStride; ++i) add(list[i]);
  }
  decltype(found) after[kStride + 1];
  after[0] = found;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < kStride; ++i) {
    add(list.data()[i]);
    if constexpr (kWords == 1) asm("" : "+r"(found));  // Or GCC would gather them into vectors.
    after[i + 1] = found;
  }
  std::memcpy(row, &after[list.size()], kWords * sizeof(Word));
}

// The same for any width, and with nothing read after the list.
template <class Finder>
void scan_row_singly(std::span<const Vertex> list, Finder column_of, Word* row, std::size_t words) {
  std::fill_n(row, words, 0);
  // Columns ascend along a list, so each word is built in a register, with no jump to mispredict.
  std::size_t at = 0;
  Word word = 0;
  for (const Vertex u : list) {
    const std::size_t column = column_of(u);
    const Word is_column = -Word{column != 0};
    const std::size_t next = std::max<std::size_t>(at, ((column - 1) & is_column) / kWordBits);
    word = (word & -Word{next == at}) | (bit_of(column - 1) & is_column);
    row[at = next] = word;
  }
}

}  // namespace parmce
