// Dense matrices: a square table, or a Matrix Market array.
#include <algorithm>
#include <unordered_map>

#include "io/formats/parsers.hpp"
#include "io/text/numbers.hpp"

namespace parmce {
namespace {

constexpr const char* kNotSquare =
    "the matrix is not square: it has more rows than columns; a file may hold only one matrix";

// R calls the column of "2-b" "X2.b" and that of a nameless row "V2", but leaves the rows alone.
bool same_but_for_spelling(std::string_view row, std::string_view column) {
  const auto letters = [](std::string_view name) {
    std::string kept(name);
    std::erase_if(kept, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
    std::ranges::transform(kept, kept.begin(), [](unsigned char c) { return std::tolower(c); });
    return kept;
  };
  return letters(column) == letters(row) ||
         (column.starts_with('X') && letters(column.substr(1)) == letters(row)) ||
         (column.starts_with('V') && column.substr(1) == row && parse_count(row));
}

class MatrixParser final : public SerialParser {
 public:
  MatrixParser(const ReadOptions& options, MatrixLayout layout)
      : SerialParser(options),
        size_(layout.size),
        listed_(layout.cells),
        grows_(size_ == 0 &&
               (listed_ == ListedCells::kLowerTriangle || listed_ == ListedCells::kBelowDiagonal)),
        named_rows_(layout.row_names),
        named_columns_(!layout.column_names.empty()),
        names_(std::move(layout.column_names)),
        filled_(size_),
        cells_(options_) {
    for (Vertex v = 0; v < names_.size(); ++v) columns_.emplace(names_[v], v);
    if (layout.skips_first_row && (grows_ || size_ > 0)) rows_ = 1;
  }

  // A table that is stored by column has every cell of every row.
  void parse_columns(const Columns& columns, const StopFlag& stop) override {
    if (columns.size() != size_ + std::size_t{named_rows_}) refuse_line(line_, kNotSquare);
    read_rows(columns, [&](ColumnCursor& rows) { read_row(rows); }, stop);
  }

  Reading finish(const StopFlag& stop) override {
    if (grows_) size_ = rows_;
    const bool last_is_empty = listed_ == ListedCells::kAboveDiagonal && rows_ + 1 == size_ &&
                               (named_columns_ || !named_rows_);
    if (rows_ != size_ && !last_is_empty) {
      refuse_end("the matrix is not square: it has " + std::to_string(size_) + " columns and " +
                 std::to_string(rows_) + " rows");
    }
    Labels names;
    for (const std::string& name : names_) names.push_back(name);
    return cells_.finish(size_, std::move(names), listed_, stop);
  }

 private:
  void read_line(Tokenizer& tokens) override {
    const bool full = !grows_ && rows_ == size_;
    const ColumnRange columns = listed_columns(full ? ListedCells::kWhole : listed_, rows_, size_);
    const std::size_t width = columns.end - columns.begin;
    std::string_view name;
    if (named_rows_) tokens.next_field(name);
    row_.clear();
    for (std::string_view cell; tokens.next_field(cell);) {
      if (row_.size() < width) {
        row_.push_back(cell);
      } else if (!cell.empty()) {
        throw InputError("the row has more than the " + std::to_string(width) + " cells expected");
      }
    }
    if (ends_with_delimiter(tokens) && row_.size() < width) row_.emplace_back();
    const bool blank = name.empty() && std::ranges::all_of(row_, &std::string_view::empty);
    if (blank && (named_rows_ || row_.size() < width || width == 0 || full)) return;

    if (full) throw InputError(kNotSquare);
    if (row_.size() < width) {
      throw InputError("the row has " + std::to_string(row_.size()) + " cells, not " +
                       std::to_string(width));
    }
    const Vertex u = named_rows_ ? place_row(name) : rows_;
    ++rows_;
    for (Vertex i = 0; i < width; ++i) cells_.add(u, columns.begin + i, row_[i]);
  }

  void read_row(ColumnCursor& rows) {
    std::string_view cell;
    if (named_rows_) rows.next_field(cell);
    if (rows_ == size_) throw InputError(kNotSquare);
    const Vertex u = named_rows_ ? place_row(cell) : rows_;
    ++rows_;
    for (Vertex v = 0; v < size_; ++v) {
      if (const std::optional<double> weight = rows.next_double()) {
        cells_.add(u, v, GivenWeight{*weight});
      } else if (rows.next_field(cell)) {
        cells_.add(u, v, cell);
      }
    }
  }

  bool ends_with_delimiter(const Tokenizer& tokens) const {
    const std::string_view record(tokens.record(), tokens.position());
    const std::size_t last = record.find_last_not_of(' ');
    return last != std::string_view::npos && record[last] == options_.dialect.delimiter;
  }

  // Rows find their columns by name if the first one does, and otherwise by position.
  Vertex place_row(std::string_view name) {
    if (!named_columns_) {
      names_.emplace_back(name);
      return rows_;
    }
    const auto column = columns_.find(std::string(name));
    if (rows_ == 0) {
      by_name_ =
          listed_ == ListedCells::kWhole && column != columns_.end() && columns_.size() == size_;
      if (!by_name_ && (name == "0" || name == "1")) first_index_ = parse_count(name);
    }
    if (by_name_ && column != columns_.end()) {
      if (filled_[column->second]) throw InputError("a second row is named " + cite(name));
      filled_[column->second] = true;
      return column->second;
    }
    // R prints a triangle of distances without its last column.
    const bool unnamed = listed_ == ListedCells::kBelowDiagonal && names_[rows_].empty();
    if (!filled_[rows_] && (unnamed || same_but_for_spelling(name, names_[rows_]))) {
      names_[rows_] = name;
    } else if (!first_index_ || parse_count(name) != *first_index_ + rows_) {
      throw InputError("no column matches the row " + cite(name) +
                       "; the rows and columns of a matrix must be the same vertices");
    }
    filled_[rows_] = true;
    return rows_;
  }

  Vertex size_;
  ListedCells listed_;
  bool grows_;
  bool named_rows_;
  bool named_columns_;
  std::vector<std::string> names_;
  std::unordered_map<std::string, Vertex> columns_;
  std::vector<bool> filled_;
  bool by_name_ = false;
  std::optional<std::uint64_t> first_index_;  // If the row names only count, as pandas' and R's do.
  Vertex rows_ = 0;
  std::vector<std::string_view> row_;
  DenseCells cells_;
};

class ArrayParser final : public SerialParser {
 public:
  ArrayParser(const ReadOptions& options, Vertex size, ListedCells cells)
      : SerialParser(options), size_(size), listed_(cells), cells_(options_) {
    start_column();
  }

  Reading finish(const StopFlag& stop) override {
    if (column_ < size_) refuse_end("the file has fewer entries than it declares");
    return cells_.finish(size_, {}, listed_, stop);
  }

 private:
  void read_line(Tokenizer& tokens) override {
    for (std::string_view field; tokens.next_field(field);) {
      if (column_ == size_) throw InputError("the file has more entries than it declares");
      if (!is_missing_weight(field) && rows_.begin == column_) read_number(field, '.', "weight");
      cells_.add(rows_.begin, column_, field);
      if (++rows_.begin < rows_.end) continue;
      ++column_;
      start_column();
    }
  }

  void start_column() {
    for (; column_ < size_; ++column_) {
      rows_ = listed_columns(listed_, column_, size_);
      if (rows_.begin < rows_.end) return;
    }
  }

  Vertex size_;
  ListedCells listed_;
  Vertex column_ = 0;
  ColumnRange rows_;  // That are left in this column.
  DenseCells cells_;
};

}  // namespace

std::unique_ptr<Parser> matrix_parser(const ReadOptions& options, MatrixLayout layout) {
  return std::make_unique<MatrixParser>(options, std::move(layout));
}

std::unique_ptr<Parser> array_parser(const ReadOptions& options, Vertex size, ListedCells cells) {
  return std::make_unique<ArrayParser>(options, size, cells);
}

}  // namespace parmce
