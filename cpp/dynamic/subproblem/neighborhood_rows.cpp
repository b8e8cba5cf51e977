// The bit rows of a changed edge's neighbourhood.
//
// Returns  for each vertex of the neighbourhood, its adjacent columns before and after the batch.
// Idea     Scatter, then gather: each column flips its bit in the table cells of its neighbours,
//          and the rows are read from the table. So only the columns' lists are scanned. Flipping
//          again for the changed edges alone turns the rows before the batch into those after it.
#include "dynamic/subproblem/neighborhood_rows.hpp"

namespace parmce {

std::size_t NeighborhoodRows::fill(const Neighborhood& around, const StopFlag& stop) {
  constexpr std::size_t kEntriesPerRow = 8;  // A row is cleared, read twice and filtered.
  rows_ = around.rows();
  words_ = words_for(around.columns);
  entries_ = kEntriesPerRow * rows_ * words_;
  for (const Side side : kSides) {
    const std::size_t room = (rows_ + kRowsPerBlock) * words_;
    if (bits_[side].size() < room) bits_[side].assign(room + room / 2, 0);
  }
  for (std::size_t word = 0; word < words_; ++word) {
    stop.check();
    const std::size_t columns = around.columns - word * kWordBits;
    if (columns <= 8) {
      fill_word<std::uint8_t>(around, word);
    } else if (columns <= 16) {
      fill_word<std::uint16_t>(around, word);
    } else if (columns <= 32) {
      fill_word<std::uint32_t>(around, word);
    } else {
      fill_word<Word>(around, word);
    }
  }
  return entries_;
}

template <class T>
void NeighborhoodRows::fill_word(const Neighborhood& around, std::size_t word) {
  const auto cells = table_.as<T>();
  for (const CommonNeighbor& neighbor : around.common) cells.set(neighbor.vertex, 0);
  for (const Runs& outer : around.outer) cells.set(outer.all, 0);
  for (const Side side : kSides) {
    scatter<T>(around, word, side);
    gather<T>(around, bits_[side].data() + word);
  }
}

// Flips each column's bit in the cells of its neighbours: for Side::kBefore those that it had
// before the batch, and for Side::kAfter, which must follow, those that the batch changes.
template <class T>
void NeighborhoodRows::scatter(const Neighborhood& around, std::size_t word, Side side) {
  const auto cells = table_.as<T>();
  const std::size_t looking_up = kEntriesPerLookup * rows_;
  const std::size_t end = std::min(around.columns, (word + 1) * kWordBits);
  std::size_t entries = 0;
  for (std::size_t column = word * kWordBits; column < end; ++column) {
    if (side == Side::kBefore && column + 1 < end) {
      graph_[around.common[column + 1].vertex].prefetch_for_scan();
    }
    const Runs list = graph_[around.common[column].vertex].runs();
    const auto flipped = side == Side::kBefore ? list.before() : list.changed();
    entries += kEntriesPerLookup / 2 + std::min(flipped.size(), looking_up);
    if (flipped.size() > looking_up) {
      look_up<T>(around, column, side);
    } else {
      cells.flip(flipped, static_cast<T>(bit_of(column)));
    }
  }
  entries_ += entries;
}

template <class T>
void NeighborhoodRows::look_up(const Neighborhood& around, std::size_t column, Side side) {
  const auto cells = table_.as<T>();
  const NeighborList& list = graph_[around.common[column].vertex];
  const Word bit = bit_of(column);
  const auto settle = [&](Vertex v) {
    cells.set(v, static_cast<T>((cells[v] & ~bit) | (is_edge(list.link(v), side) ? bit : 0)));
  };
  for (const CommonNeighbor& neighbor : around.common) settle(neighbor.vertex);
  for (const Runs& outer : around.outer) std::ranges::for_each(outer.all, settle);
}

// A common neighbour is also an outer neighbour of both ends. Its cell is zero while the outer rows
// are gathered, so that only its first row has any bits.
template <class T>
void NeighborhoodRows::gather(const Neighborhood& around, Word* bits) {
  const auto cells = table_.as<T>();
  const std::size_t stride = words_;
  const std::span common = around.common;
  Word* next = bits;
  for (const CommonNeighbor& neighbor : common) {
    *std::exchange(next, next + stride) = cells[neighbor.vertex];
    cells.set(neighbor.vertex, 0);
  }
  for (const Runs& outer : around.outer) {
#pragma GCC unroll 4
    for (const Vertex v : outer.all) *std::exchange(next, next + stride) = cells[v];
  }
  for (const CommonNeighbor& neighbor : common) {
    cells.set(neighbor.vertex, static_cast<T>(*std::exchange(bits, bits + stride)));
  }
}

}  // namespace parmce
