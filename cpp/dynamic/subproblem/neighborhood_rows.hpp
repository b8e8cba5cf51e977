#pragma once

#include "base/bits.hpp"
#include "dynamic/subproblem/scanned_lists.hpp"

namespace parmce {

// Callers may read this many rows at once, even past the last row: the buffers are padded.
inline constexpr std::size_t kRowsPerBlock = 16;

// Which columns each vertex of a neighbourhood is adjacent to, on both sides of the batch. The rows
// of the common neighbours come first, then those of each end's outer neighbours.
class NeighborhoodRows {
 public:
  NeighborhoodRows(const ScannedLists& lists, VertexWords& table) : lists_(lists), table_(table) {}

  // Returns the cost beyond that of the lists, in list entries.
  std::size_t fill(const StopFlag& stop);

  const Word* on(Side side) const { return bits_[side].data(); }

 private:
  template <class T>
  void fill_word(std::size_t word);
  template <class T>
  void gather(Word* bits);

  const ScannedLists& lists_;
  VertexWords& table_;
  std::size_t words_ = 0;
  BySide<Buffer<Word>> bits_;
};

}  // namespace parmce
