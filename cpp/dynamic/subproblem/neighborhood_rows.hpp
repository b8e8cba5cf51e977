#pragma once

#include "base/bits.hpp"
#include "base/memory/buffer.hpp"
#include "dynamic/subproblem/neighborhood.hpp"
#include "dynamic/subproblem/vertex_words.hpp"

namespace parmce {

// Callers may read this many rows at once, even past the last row: the buffers are padded.
inline constexpr std::size_t kRowsPerBlock = 16;

// Which columns each vertex of a neighbourhood is adjacent to, on both sides of the batch. The rows
// of the common neighbours come first, then those of each end's outer neighbours.
class NeighborhoodRows {
 public:
  NeighborhoodRows(const ChangingGraph& graph, VertexWords& table) : graph_(graph), table_(table) {}

  // Builds the rows. Returns the cost, in list entries.
  std::size_t fill(const Neighborhood& around, const StopFlag& stop);

  const Word* on(Side side) const { return bits_[side].data(); }

 private:
  template <class T>
  void fill_word(const Neighborhood& around, std::size_t word);
  template <class T>
  void scatter(const Neighborhood& around, std::size_t word, Side side);
  template <class T>
  void look_up(const Neighborhood& around, std::size_t column, Side side);
  template <class T>
  void gather(const Neighborhood& around, Word* bits);

  const ChangingGraph& graph_;
  VertexWords& table_;
  std::size_t rows_ = 0;
  std::size_t words_ = 0;
  std::size_t entries_ = 0;
  BySide<Buffer<Word>> bits_;
};

}  // namespace parmce
