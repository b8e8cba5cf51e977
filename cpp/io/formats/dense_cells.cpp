#include "io/formats/dense_cells.hpp"

#include "graph/build/builder.hpp"
#include "io/text/missing.hpp"
#include "io/text/numbers.hpp"

namespace parmce {

ColumnRange listed_columns(ListedCells cells, Vertex row, Vertex size) {
  switch (cells) {
    case ListedCells::kLowerTriangle:
      return {0, row + 1};
    case ListedCells::kBelowDiagonal:
      return {0, row};
    case ListedCells::kUpperTriangle:
      return {row, size};
    case ListedCells::kAboveDiagonal:
      return {row + 1, size};
    default:
      return {0, size};
  }
}

void DenseCells::add(Vertex row, Vertex column, std::string_view cell) {
  if (cell == "0" || cell == "FALSE" || cell == "False") return add_zero(row, column);
  const char mark = options_.dialect.decimal_mark;
  if (row == column && !parse_number(cell, mark)) return;  // A diagonal is often NA or a dash.
  if (is_missing_weight(cell)) {
    ++(cell.empty() ? sides_[row < column].empty : missing_);
    return;
  }
  add(row, column,
      cell == "TRUE" || cell == "True" ? GivenWeight{1} : GivenWeight::read(cell, mark));
}

void DenseCells::add(Vertex row, Vertex column, const GivenWeight& weight) {
  Side& side = sides_[row < column];
  if (std::isnan(weight.value)) {
    side.empty += row != column;
    return;
  }
  if (weight.value == 0) return add_zero(row, column);
  side.others += row != column;
  fractions_ |= weight.value < 1;
  append_if_kept(pairs_, row, column, options_.threshold.weigh(weight, row == column));
}

void DenseCells::add_zero(Vertex row, Vertex column) {
  if (row == column) return;
  ++sides_[row < column].zeros;
  if (!options_.threshold.weighs_zero() || !options_.threshold.keeps(0)) return;
  if (zeros_.size() <= row) zeros_.resize(row + std::size_t{1});
  if (zeros_[row].size() <= column) zeros_[row].resize(column + std::size_t{1});
  zeros_[row][column] = true;
}

bool DenseCells::pair_zeros(Vertex size, const StopFlag& stop) {
  const std::uint64_t triangle = std::uint64_t{size} * (size - 1) / 2;
  const auto is_padding = [&](bool above) {
    return size > 2 && sides_[above].zeros == triangle && sides_[!above].others > 0;
  };
  for (Vertex row = 0; row < zeros_.size(); ++row) {
    stop.check();
    for (Vertex column = 0; column < zeros_[row].size(); ++column) {
      if (zeros_[row][column] && !is_padding(row < column)) pairs_.append_pair(row, column);
    }
  }
  return !zeros_.empty() && (is_padding(false) || is_padding(true));
}

Reading DenseCells::finish(Vertex size, Labels names, ListedCells cells, const StopFlag& stop) {
  const bool padded = pair_zeros(size, stop);
  const Joining joining = options_.joining.directed_if(cells == ListedCells::kWhole);
  Reading reading;
  if (names.size() == 0) {
    reading.graph = build_graph(size, std::move(pairs_), stop, joining);
    reading.labels = numbered_labels(size, stop);
  } else {
    reading = build_named(numbered_labels(size, stop), std::move(names), {}, std::move(pairs_),
                          joining, stop);
  }
  if (padded) reading.notes.emplace_back("one triangle holds only zeros, so it is taken as empty");
  if (options_.threshold.is_set()) {
    for (const Side& side : sides_) missing_ += side.zeros + side.others > 0 ? side.empty : 0;
  } else if (fractions_) {
    reading.notes.emplace_back(
        "every cell but a zero is an edge; `min_weight` or `max_weight` sets a threshold");
  }
  reading.add_notes(Weights::missing_notes(missing_, "cell"));
  return reading;
}

}  // namespace parmce
