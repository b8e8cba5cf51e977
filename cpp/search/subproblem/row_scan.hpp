// Turns a list of vertices into a row of a matrix. Most of the time on a sparse graph goes here.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <span>

#include "base/bits.hpp"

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

// Reads kStride entries at a time, which leaves few ends of loops to mispredict. So many must be
// readable after the list. `blank` is a vertex without a column.
template <std::size_t kWords, std::size_t kStride, class Finder>
[[gnu::always_inline]] inline void scan_row(std::span<const Vertex> list, Vertex blank,
                                            Finder column_of, Word* row) {
  constexpr std::size_t kWidth = std::bit_ceil(kWords);
  typename RowVector<kWidth>::Type found = {};
  const auto add_stride = [&](const Vertex* entries) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kStride; ++i) {
      decltype(found) bit;
      std::memcpy(&bit, &kColumnRows<kWidth>[column_of(entries[i])], sizeof bit);
      found |= bit;
    }
  };
  for (; list.size() > kStride; list = list.subspan(kStride)) add_stride(list.data());

  using Four = std::int32_t __attribute__((vector_size(16)));
  std::array<Vertex, kStride> last;
  for (int first = 0; first < int{kStride}; first += 4) {
    Four four;
    std::memcpy(&four, list.data() + first, sizeof four);
    four = Four{0, 1, 2, 3} + first < int(list.size()) ? four : Four{} + int(blank);
    std::memcpy(&last[first], &four, sizeof four);
  }
  asm("" : "+m"(last));  // Loading each entry again is faster than taking it out of its vector.
  add_stride(last.data());
  std::memcpy(row, &found, kWords * sizeof(Word));
}

// The same for any width, and with nothing read after the list.
template <class Finder>
void scan_row_singly(std::span<const Vertex> list, Finder column_of, Word* row, std::size_t words) {
  std::fill_n(row, words, 0);
  for (const Vertex u : list) {
    if (column_of(u) != 0) set_bit(row, column_of(u) - 1);
  }
}

}  // namespace parmce
