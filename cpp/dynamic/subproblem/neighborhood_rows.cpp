// The bit rows of a changed edge's neighbourhood.
//
// Returns  for each vertex of the neighbourhood, its adjacent columns before and after the batch.
// Idea     Scatter, then gather: each column sets its bit in the table cells of its neighbours, and
//          the rows are read from the table. So only the columns' lists are scanned. The changed
//          edges alone then turn the rows before the batch into those after it.
#include "dynamic/subproblem/neighborhood_rows.hpp"

namespace parmce {

std::size_t NeighborhoodRows::fill(const StopFlag& stop) {
  constexpr std::size_t kEntriesPerRow = 8;  // A row is cleared, read twice and filtered.
  words_ = words_for(lists_.columns.size());
  for (const Side side : kSides) {
    const std::size_t room = (lists_.rows() + kRowsPerBlock) * words_;
    if (bits_[side].size() < room) bits_[side].assign(room + room / 2, 0);
  }
  for (std::size_t word = 0; word < words_; ++word) {
    stop.check();
    const std::size_t columns = lists_.columns.size() - word * kWordBits;
    if (columns <= 16) {
      fill_word<std::uint16_t>(word);
    } else if (columns <= 32) {
      fill_word<std::uint32_t>(word);
    } else {
      fill_word<Word>(word);
    }
  }
  return kEntriesPerRow * lists_.rows() * words_;
}

template <class T>
void NeighborhoodRows::fill_word(std::size_t word) {
  const auto cells = table_.as<T>();
  const auto rest = std::span(lists_.columns).subspan(word * kWordBits);
  const auto columns = rest.first(std::min(rest.size(), kWordBits));
  cells.set(lists_.common, 0);
  for (const Runs& outer : lists_.outer) cells.set(outer.all, 0);
  for (std::size_t i = 0; i < columns.size(); ++i) cells.add(columns[i].before(), bit_of(i));
  gather<T>(bits_.before.data() + word);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    cells.remove(columns[i].run(Link::kDeleted), bit_of(i));
    cells.add(columns[i].run(Link::kInserted), bit_of(i));
  }
  gather<T>(bits_.after.data() + word);
}

// A common neighbour is also an outer neighbour of both ends. Its cell is zero while the outer rows
// are gathered, so that only its first row has any bits.
template <class T>
void NeighborhoodRows::gather(Word* bits) {
  const auto cells = table_.as<T>();
  const std::size_t stride = words_;
  const std::span<const Vertex> common = lists_.common;
  Word* next = bits;
  for (const Vertex v : common) {
    *std::exchange(next, next + stride) = cells[v];
    cells.set(v, 0);
  }
  for (const Runs& outer : lists_.outer) {
#pragma GCC unroll 4
    for (const Vertex v : outer.all) *std::exchange(next, next + stride) = cells[v];
  }
  for (const Vertex v : common) cells.set(v, static_cast<T>(*std::exchange(bits, bits + stride)));
}

}  // namespace parmce
