#include "dynamic/neighborhood_rows.hpp"

namespace parmce {

std::size_t NeighborhoodRows::fill(const Neighborhood& around, const StopFlag& stop) {
  constexpr std::size_t kEntriesPerRow = 8;  // It is cleared, read twice and sifted.
  rows_ = around.common.size() + around.outer[0].all.size() + around.outer[1].all.size();
  words_ = words_for(around.columns);
  entries_ = kEntriesPerRow * rows_ * words_;
  for (const Side side : kSides) {
    if (bits_[side].size() < rows_ * words_) bits_[side] = Buffer<Word>(2 * rows_ * words_);
  }
  for (std::size_t word = 0; word < words_; ++word) {
    stop.check();
    for (const CommonNeighbor& neighbor : around.common) table_[neighbor.vertex] = 0;
    for (const Runs& outer : around.outer) table_.set(outer.all, 0);
    for (const Side side : kSides) {
      spread(around, word, side);
      read(around, bits_[side].data() + word);
    }
  }
  return entries_;
}

// Flips each column's bit in the words of its neighbours: first those before the batch, and then
// those that the batch changes.
void NeighborhoodRows::spread(const Neighborhood& around, std::size_t word, Side side) {
  Word* const table = table_.data();
  const std::size_t looking_up = kEntriesPerLookup * rows_;
  const std::size_t end = std::min(around.columns, (word + 1) * kWordBits);
  for (std::size_t column = word * kWordBits; column < end; ++column) {
    const Runs list = graph_[around.common[column].vertex].runs();
    const auto flipped = side == Side::kBefore ? list.before() : list.changed();
    entries_ += kEntriesPerLookup / 2 + std::min(flipped.size(), looking_up);
    if (flipped.size() > looking_up) {
      look_up(around, column, side);
      continue;
    }
    const Word bit = bit_of(column);
#pragma GCC unroll 4
    for (const Vertex v : flipped) table[v] ^= bit;
  }
}

void NeighborhoodRows::look_up(const Neighborhood& around, std::size_t column, Side side) {
  const NeighborList& list = graph_[around.common[column].vertex];
  const Word bit = bit_of(column);
  const auto settle = [&](Vertex v) {
    table_[v] = (table_[v] & ~bit) | (is_edge(list.link(v), side) ? bit : 0);
  };
  for (const CommonNeighbor& neighbor : around.common) settle(neighbor.vertex);
  for (const Runs& outer : around.outer) std::ranges::for_each(outer.all, settle);
}

// The common neighbours are among the outer ones too, but have empty rows there.
void NeighborhoodRows::read(const Neighborhood& around, Word* bits) {
  Word* const table = table_.data();
  const std::size_t stride = words_;
  Word* next = bits;
  for (const CommonNeighbor& neighbor : around.common) {
    *std::exchange(next, next + stride) = std::exchange(table[neighbor.vertex], 0);
  }
  for (const Runs& outer : around.outer) {
#pragma GCC unroll 4
    for (const Vertex v : outer.all) *std::exchange(next, next + stride) = table[v];
  }
  for (const CommonNeighbor& neighbor : around.common) {
    table[neighbor.vertex] = *std::exchange(bits, bits + stride);
  }
}

}  // namespace parmce
