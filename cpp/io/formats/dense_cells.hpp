// The cells of a dense matrix, whichever format lists them.
#pragma once

#include <array>

#include "io/parse/parser.hpp"

namespace parmce {

// Which cells of each row are listed.
enum class ListedCells { kWhole, kLowerTriangle, kBelowDiagonal, kUpperTriangle, kAboveDiagonal };

struct ColumnRange {
  Vertex begin = 0;
  Vertex end = 0;
};

ColumnRange listed_columns(ListedCells cells, Vertex row, Vertex size);

// A missing cell is no edge. Nor is a zero, unless the threshold weighs it.
class DenseCells {
 public:
  explicit DenseCells(const ReadOptions& options) : options_(options) {}

  void add(Vertex row, Vertex column, std::string_view cell);
  void add(Vertex row, Vertex column, const GivenWeight& weight);  // NaN is an empty cell.

  // `names` are those of `build_named`. A triangle has no direction, so its edges are all mutual.
  Reading finish(Vertex size, Labels names, ListedCells cells, const StopFlag& stop);

 private:
  // The cells on one side of the diagonal.
  struct Side {
    std::uint64_t zeros = 0;
    std::uint64_t others = 0;
    std::uint64_t empty = 0;
  };

  void add_zero(Vertex row, Vertex column);
  // Returns whether it left out a triangle of zeros.
  bool pair_zeros(Vertex size, const StopFlag& stop);

  const ReadOptions& options_;
  std::array<Side, 2> sides_;  // Below and above.
  std::uint64_t missing_ = 0;
  bool fractions_ = false;
  std::vector<std::vector<bool>> zeros_;  // They wait, since they may prove to be only padding.
  VertexBlocks pairs_;
};

}  // namespace parmce
